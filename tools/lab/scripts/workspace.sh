#!/bin/sh
# make lab STAGE=n DIR=d, make hunt HUNT=name DIR=d, make challenge NAME=name DIR=d. Each takes LAB= too.
set -eu
. tools/lab/scripts/lib.sh

case $1 in
hunt) variable=HUNT name=${HUNT:-} ;;
challenge) variable=NAME name=$challenge ;;
*) variable=STAGE name=${STAGE:-} ;;
esac
usage="make $1 $variable=name DIR=folder"
if [ "$1" != lab ] && [ -z "$name${LAB:-}${DIR:-}" ]; then
    if [ "$1" = hunt ]; then echo "Start one with \"$usage\":"; else echo "Start one with \"$usage\":" >&2; fi
    lab_tool list "$1s"
    exit
fi
[ "$1" = lab ] || [ -n "${LAB:-}" ] || lab_in "$1s" "$name" $variable >/dev/null
choose_lab
workspace=$(folder_argument "${DIR:-}" "$usage")
lab_tool workspace --lab "$lab_argument" "$workspace"
