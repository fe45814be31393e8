#!/bin/sh
# For make setup: succeeds if the lab that was named, or else the one in DIR, is built with cglm.
set -eu

# A grader that was copied out of the course has one lab.
[ -d stages ] || exec test -f labs/kit/starter/src/transform.c
. tools/lab/scripts/lib.sh

stage=${STAGE:-} lab=${challenge:+challenges/$challenge}
case $stage in *.[Ll][Aa][Bb]) LAB=$stage stage= ;; esac
if [ -n "${LAB:-}" ] && [ -f "$(folder_argument "$LAB" '')" ]; then
    own=$(folder_argument "$LAB" '')
    stage=$(field "$own" stage) lab=challenges/$(field "$own" challenge)
elif [ -z "$stage$lab" ] && [ -n "${DIR:-}" ] && [ -f "$(folder_argument "$DIR" '')/workspace.txt" ]; then
    lab=$(field "$(folder_argument "$DIR" '')/workspace.txt" lab)
fi
[ ! -f "labs/$lab.lab" ] || stage=$(field "labs/$lab.lab" stage)
stage=$(stage_name "$stage" 2>/dev/null) || exit 1
uses_cglm "$stage"
