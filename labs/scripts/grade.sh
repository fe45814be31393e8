#!/bin/sh
# make grade DIR=d, make hint DIR=d, make grade-class STAGE=n DIR=d [OUT=folder]
set -eu
. labs/scripts/lib.sh

command=$1
folder=$(folder_argument "${DIR:-}" "make $command DIR=folder [STAGE=n | HUNT=name]")
[ -d "$folder" ] || die "there is no folder $folder."
set -- --course . ${TIMEOUT:+--timeout "$TIMEOUT"}

# One workspace may say which lab it is. A class may not: a student could name an easier one.
if [ -n "${STAGE:-}${HUNT:-}" ] || [ "$command" = grade-class ]; then
    choose_lab
    set -- "$@" --lab "$lab"
fi

build -s tools
if [ "$command" = grade-class ]; then
    out=$(folder_argument "${OUT:-$BUILD/marks}" "OUT=folder")
    exec "$BUILD/bin/triangle-lab" class "$@" --out "$out" "$folder"
fi
exec "$BUILD/bin/triangle-lab" "$command" "$@" "$folder"
