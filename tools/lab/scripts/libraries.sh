#!/bin/sh
# libraries.sh [next]: for make setup, prints the libraries of the lab that was named, or else of the one in DIR.
set -eu
. tools/lab/scripts/lib.sh
key=${1:+next-}libraries

if [ ! -d stages ]; then
    set -- "$(copied_lab .)"
elif [ -n "${LAB:-}" ]; then
    set -- "$(folder_argument "$LAB" '')"
elif [ -n "$challenge${HUNT:-}" ]; then
    choose_lab && set -- "$lab"
elif [ -n "${STAGE:-}" ]; then
    stage=$(stage_name "$STAGE") && stage_libraries "$stage"
    exit
elif [ -n "${DIR:-}" ]; then
    set -- "$(folder_argument "$DIR" '')"
else
    exit 0
fi
portable_lab . "${BUILD:-build}" show --key "$key" "$1"
