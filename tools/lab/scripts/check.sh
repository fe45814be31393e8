#!/bin/sh
# make check NAME=challenge [DIR=d] [ONLY=case,...]: its cases, each explained in full. They run on the
# work in DIR as marking builds it, or else on the finished stage.
set -eu
. tools/lab/scripts/lib.sh

choose_lab
build -s tools
if [ -n "${DIR:-}" ]; then
    work=$(folder_argument "$DIR" '')
    [ -e "$work" ] || die "there is no folder or file $work."
    "$BUILD/bin/triangle-lab" build --lab "$lab_argument" --out "$BUILD" "$work"
    program=$BUILD/marked/triangle
else
    program=$BUILD/bin/$(lab_tool show --key stage "$lab")
    build -s "$program"
    echo "No DIR= was given, so this is the finished stage, without the change."
fi
eval "set -- ${ARGS:-}"
# shellcheck disable=SC2046 # the lab's arguments are separate words
"$BUILD/bin/triangle-check" --challenge "$challenge" ${ONLY:+--only "$ONLY"} -- "$program" \
    $(lab_tool show --key arguments "$lab_argument") "$@"
