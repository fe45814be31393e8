#!/bin/sh
# make check DIR=d [STAGE=n | NAME=challenge] [ONLY=case,...]: the cases, each explained in full, on the work
# in DIR as marking builds it. A challenge's run on the finished stage if there is no DIR.
set -eu
. tools/lab/scripts/lib.sh

work=${DIR:+$(folder_argument "$DIR" '')}
[ -z "${STAGE:-}${HUNT:-}$challenge${LAB:-}" ] || choose_lab
[ -z "$work" ] || [ -e "$work" ] || die "there is no folder or file $work."
if [ -z "${STAGE:-}${HUNT:-}$challenge${LAB:-}" ]; then
    [ -f "$work/workspace.txt" ] || die "$work has no workspace.txt to say which lab it is. Give STAGE=."
    lab=$(lab_tool show --key id "$work") lab_argument=$lab
fi
stage=$(lab_tool show --key stage "$lab")
case $lab in challenges/*) cases="--challenge ${lab#*/}" ;; *) cases="--stage $stage" ;; esac
build -s tools
if [ -n "$work" ]; then
    "$BUILD/bin/triangle-lab" build --lab "$lab_argument" --out "$BUILD" "$work"
    program=$BUILD/marked/triangle
else
    program=$BUILD/bin/$stage
    build -s "$program"
    echo "No DIR= was given, so this is the finished stage, without the change."
fi
eval "set -- ${ARGS:-}"
# shellcheck disable=SC2046,SC2086 # these are separate words
"$BUILD/bin/triangle-check" $cases ${ONLY:+--only "$ONLY"} -- "$program" \
    $(lab_tool show --key arguments "$lab_argument") "$@" && exit
status=$?
if [ $status = 1 ] && [ -z "${ONLY:-}" ] && [ -d "$work" ]; then
    "$BUILD/bin/triangle-lab" cause --lab "$lab_argument" "$work" || true
fi
exit $status
