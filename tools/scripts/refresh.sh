#!/bin/sh
# make refresh: rewrites all that is derived from the stages' folders, and the generated parts of each page.
set -eu
. tools/scripts/lib.sh

make_scratch

# update FILE COMMAND...: with what that prints.
update() {
    file=$1
    shift
    "$@" >"$scratch/new"
    cmp -s "$scratch/new" "$file" || { cp "$scratch/new" "$file" && echo "updated $file"; }
}

stage_list() {
    echo '// Written by "make refresh", from the folders in stages/.'
    for stage in $(all_stages); do echo "{\"$stage\", \"$(stage_libraries "$stage")\"},"; done
}

update tools/support/stage_list.inc stage_list
for stage in $(all_stages); do
    for shader in $(stage_shaders "$stage"); do
        sh tools/scripts/spirv.sh current "$shader" && continue
        sh tools/scripts/spirv.sh refresh "$shader"
        echo "updated $shader.spv"
    done
    update "stages/$stage/Makefile" printf '%s\n' '# Written by "make refresh".' 'include ../../tools/scripts/in_stage.make'
    update "stages/$stage/README.md" sh tools/scripts/docs/program.sh readme "$stage"
    update "docs/diffs/$stage.diff" env STAGE="$stage" FROM= sh tools/scripts/diff.sh
done

build -s "$BUILD/bin/08_resize" tools # for their --help, and to find the code that chapters quote

# What a stage prints depends on the machine, so only "make pictures" replaces it.
for stage in $(all_stages); do
    [ -f "assets/output/$stage.txt" ] || sh tools/scripts/docs/pictures.sh "$stage"
done
for page in README.md docs/*.md docs/*/*.md; do update "$page" sh tools/scripts/docs/fill.sh "$page"; done
