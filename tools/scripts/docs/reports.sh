#!/bin/sh
# reports.sh FOLDER: saves there the reports of failures that the handbook shows.
set -eu
. tools/scripts/lib.sh

out=$(cd "$1" && pwd) course=$PWD
PATH=$(cd "${BUILD:-build}/bin" && pwd):$PATH
make_scratch
for hunt in flicker freeze; do
    DIR=$scratch/$hunt HUNT=$hunt STAGE='' sh tools/lab/scripts/workspace.sh hunt >/dev/null
done
copy_sources 07_triangle "$scratch/blank"
sed -i 's/scissor = {.extent = extent}/scissor = {0}/' "$scratch/blank/src/pipeline.c"

cd "$scratch/flicker"
MAKEFLAGS='' make -s
triangle-check --only plain,semaphore-reuse --logs logs -- ./triangle >"$out/failure.txt" || [ $? = 1 ]
triangle-lab grade --course "$course" ../freeze >"$out/hang.txt" || [ $? = 1 ]
triangle-lab grade --course "$course" --lab 07_triangle ../blank >"$out/blank.txt" || [ $? = 1 ]
