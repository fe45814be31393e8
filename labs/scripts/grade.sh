#!/bin/sh
# make grade DIR=d, make hint DIR=d, make grade-class STAGE=n DIR=d [OUT=folder] [GRADEBOOK=file]
set -eu
. labs/scripts/lib.sh

command=$1
work=$(folder_argument "${DIR:-}" "make $command DIR=folder [STAGE=n | HUNT=name | LAB=file]")
[ -e "$work" ] || die "there is no folder or file $work."
set -- --course . ${TIMEOUT:+--timeout "$TIMEOUT"}

# One workspace may say which lab it is. A class may not: a student could name an easier one.
if [ -n "${STAGE:-}${HUNT:-}${LAB:-}" ] || [ "$command" = grade-class ]; then
    choose_lab
    set -- "$@" --lab "$lab_argument"
fi

build -s tools
[ "$command" = grade-class ] || exec "$BUILD/bin/triangle-lab" "$command" "$@" "$work"

out=$(folder_argument "${OUT:-$BUILD/marks}" "OUT=folder")
[ -n "${GRADEBOOK:-}" ] || exec "$BUILD/bin/triangle-lab" class "$@" --out "$out" "$work"
[ -f "$(folder_argument "$GRADEBOOK" '')" ] || die "there is no file $GRADEBOOK. Nobody was marked."
"$BUILD/bin/triangle-lab" class "$@" --out "$out" "$work"
exec sh labs/scripts/gradebook.sh
