#!/bin/sh
# make grade, hint, watch or submit DIR=d, make grade-class STAGE=n DIR=d [OUT=folder] [GRADEBOOK=file]
set -eu
. tools/lab/scripts/lib.sh

command=$1
work=$(folder_argument "${DIR:-}" "make $command DIR=folder [STAGE=n | HUNT=name | NAME=challenge | LAB=file]")

# Scripts written for format 2 mark a workspace's .lab/reference, which is now in its archive.
packed=${work%/}
packed=${packed%.lab/reference}.lab/course/packed.tar.gz
if [ ! -e "$work" ] && [ -f "$packed" ] && make_scratch && tar -xzf - -C "$scratch" labs/kit/reference <"$packed" 2>/dev/null; then
    DIR=$scratch/labs/kit/reference sh "$0" "$command"
    exit
fi
[ -e "$work" ] || die "there is no folder or file $work."
set -- --course . ${TIMEOUT:+--timeout "$TIMEOUT"}

# One workspace may say which lab it is. A class may not: a student could name an easier one.
if [ -n "${STAGE:-}${HUNT:-}$challenge${LAB:-}" ] || [ "$command" = grade-class ]; then
    choose_lab
    set -- "$@" --lab "$lab_argument"
fi

if [ "$command" = submit ]; then
    [ -f "$work/workspace.txt" ] || die "$work is not the top folder of a workspace: it has no workspace.txt."
    held=$(lab_tool show --key id "$work")
    [ "${lab:-$held}" = "$held" ] || die "$work holds the lab \"$held\", not $lab. Nothing was packed."
    course=$work/.lab/course # which has the instructor's lab file, if there is one
    if [ -f "$course/packed.tar.gz" ] || [ -d "$course/labs/kit" ]; then set -- --course "$course"; else set --; fi
    if [ "$(uname)" = Linux ] && build -s tools; then exec "$BUILD/bin/triangle-lab" submit "$@" "$work"; fi
    portable_lab . "$BUILD" submit "$work"
    exit
fi

[ "$command" = grade-class ] || require_linux_to_mark "$work"
build -s tools
[ "$command" = grade-class ] || exec "$BUILD/bin/triangle-lab" "$command" "$@" "$work"

out=$(folder_argument "${OUT:-$BUILD/marks}" "OUT=folder")
[ -n "${GRADEBOOK:-}" ] || exec "$BUILD/bin/triangle-lab" class "$@" --out "$out" "$work"
[ -f "$(folder_argument "$GRADEBOOK" '')" ] || die "there is no file $GRADEBOOK. Nobody was marked."
"$BUILD/bin/triangle-lab" class "$@" --out "$out" "$work"
exec sh tools/lab/scripts/gradebook.sh
