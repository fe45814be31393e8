#!/bin/sh
# make gradebook GRADEBOOK=file [OUT=folder] [COLUMN=name] [ROSTER=file] [SCALE=yes] [REPLACE=yes]
set -eu
. tools/scripts/lib.sh

# is_on NAME VALUE
is_on() {
    case $2 in
    yes | 1) ;;
    no | 0 | '') return 1 ;;
    *) die "give $1=yes or $1=no, not \"$2\"." ;;
    esac
}

[ -n "${GRADEBOOK:-}" ] ||
    die "give GRADEBOOK= the file from Moodle, Canvas, Blackboard or Brightspace. Usage: make gradebook GRADEBOOK=file [OUT=folder]"
file=$(folder_argument "$GRADEBOOK" '')
set -- --out "$(folder_argument "${OUT:-$BUILD/marks}" '')" --column "${COLUMN:-}"
[ -z "${ROSTER:-}" ] || set -- "$@" --roster "$(folder_argument "$ROSTER" '')"
if is_on SCALE "${SCALE:-}"; then set -- "$@" --scale; fi
if is_on REPLACE "${REPLACE:-}"; then set -- "$@" --replace; fi

build -s tools
exec "$BUILD/bin/triangle-lab" gradebook "$@" "$file"
