# shellcheck shell=sh disable=SC2034,SC2154 # lib.sh describes what these set; make_scratch sets $scratch
# LAB=file.lab, an instructor's own definition. Only triangle-lab reads the file itself.

vet_own_lab() {
    "${BUILD:-build}/bin/triangle-lab" vet "$@" "$lab_argument"
}

choose_own_lab() {
    require_linux
    lab_argument=$(folder_argument "$LAB" "LAB=file.lab")
    # Not every recipe that comes here shares make's job server.
    (export MAKEFLAGS='' && build -s tools) || exit 2
    lab=$(vet_own_lab) || exit 2
    lab=${lab%%:*}
    own=$(printf %s "${lab_argument##*/}" | LC_ALL=C tr -d '\n\r')
    definition=$lab_argument sheet=${lab_argument%.*}.md
    refuse_contradictions "$LAB"
}

# What the course's sheet says above its points is about the course's TODOs, so only the rest is used.
standard_sheet() {
    case $lab in
    hunts/*) sed '1s/.*/<!-- title -->/' labs/hunts/TASK.md && return ;;
    challenges/*) sed '1s/.*/<!-- title -->/' "labs/$lab.md" && return ;;
    esac
    sed "s/@STAGE@/$lab/" tools/lab/scripts/own_sheet.md
    sed '1,/^<!-- points -->$/d' "labs/$lab.md"
}

# Points $definition and $sheet to clean copies in $scratch, for awk.
copy_own_lab() {
    [ -n "$own" ] || return 0
    vet_own_lab --out "$scratch/own" >/dev/null
    definition=$scratch/own/own.lab sheet=$scratch/own/own.md
    [ -f "$sheet" ] || standard_sheet >"$sheet"
}
