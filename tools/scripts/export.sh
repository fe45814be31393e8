#!/bin/sh
# make export STAGE=n DIR=d
set -eu
. tools/scripts/lib.sh

stage=$(stage_name "${STAGE:-}")
target=$(folder_argument "${DIR:-}" "make export STAGE=n DIR=folder")
[ ! -e "$target" ] || [ -d "$target" ] || die "$target is a file, not a folder."
make_scratch
export_stage "$stage" "$scratch"
pwd >"$scratch/.course" # for its "make check"

in_the_way=$(files_in "$scratch" | while read -r file; do
    if [ -e "$target/$file" ] || [ -L "$target/$file" ]; then echo "  $file"; fi
done)
[ -z "$in_the_way" ] || die "nothing was written, because $target already has:
$in_the_way
Give a new or empty folder."

mkdir -p "$target"
cp -R "$scratch/." "$target/"
echo "Exported $stage to $target. In that folder, \"make run\" builds and runs it."
