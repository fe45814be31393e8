#!/bin/sh
# make refresh: rewrites the diffs in docs/diffs/, each stage's README, and the generated parts of each page.
set -eu
. tools/scripts/lib.sh

build -s "$BUILD/bin/08_resize" "$BUILD/bin/triangle-check"
make_scratch

update() {
    cmp -s "$scratch/new" "$1" || { cp "$scratch/new" "$1" && echo "updated $1"; }
}

for stage in $(all_stages); do
    STAGE=$stage FROM='' sh tools/scripts/diff.sh >"$scratch/new"
    update "docs/diffs/$stage.diff"
    sh tools/scripts/docs/program.sh readme "$stage" >"$scratch/new"
    update "stages/$stage/README.md"
done
for page in docs/*.md; do
    sh tools/scripts/docs/fill.sh "$page" >"$scratch/new"
    update "$page"
done
