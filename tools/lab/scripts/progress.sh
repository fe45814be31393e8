#!/bin/sh
# make next DIR=d, make progress DIR=d
set -eu
. tools/lab/scripts/lib.sh

workspace=$(folder_argument "${DIR:-}" "make $1 DIR=folder")
[ -z "${STAGE:-}${HUNT:-}$challenge${LAB:-}" ] || die "\"make $1\" goes by the workspace's own lab. \"make lab\" moves it to one that you name."
lab_tool "$1" "$workspace"
