# shellcheck shell=sh
# From make's variables to the lab that they name. These scripts run from the top of the course.
. tools/scripts/lib.sh
. tools/lab/scripts/portable.sh

challenge=${TYPED_NAME:-${CHALLENGE:-}}
case ${STAGE:-} in *.[Ll][Aa][Bb]) [ "${LAB:-$STAGE}" != "$STAGE" ] || export LAB="$STAGE" STAGE= ;; esac

lab_tool() {
    portable_lab . "${BUILD:-build}" "$@"
}

# lab_in FOLDER NAME VARIABLE: the id of that hunt or challenge.
lab_in() {
    case $2 in */*) ;; *) [ ! -f "labs/$1/$2.lab" ] || { echo "$1/$2" && return; } ;; esac
    die "${2:+no ${1%s} is called \"$2\". }Give $3= one of these:
$(lab_tool list "$1")"
}

# refuse_contradictions SOURCE: what else was typed must agree with $lab, which came from there.
refuse_contradictions() {
    [ -z "${HUNT:-}" ] || [ "hunts/$HUNT" = "$lab" ] || die "HUNT=$HUNT contradicts $1, which is for $lab. Leave HUNT out."
    for typed in "NAME=${TYPED_NAME:-}" "CHALLENGE=${CHALLENGE:-}"; do
        [ -z "${typed#*=}" ] || [ "challenges/${typed#*=}" = "$lab" ] ||
            die "$typed contradicts $1, which is for $lab. Leave ${typed%%=*} out."
    done
    [ -n "${STAGE:-}" ] || return 0
    given=$(stage_name "$STAGE") || exit 2
    [ "$given" = "$(lab_tool show --key stage "$lab")" ] ||
        die "STAGE=$STAGE contradicts $1, which is for $lab. Leave STAGE out."
}

# Sets $lab to the id of the one that LAB=, NAME=, HUNT= or STAGE= names, and $lab_argument to what
# triangle-lab's --lab takes.
choose_lab() {
    if [ -n "${LAB:-}" ]; then
        # An instructor's file is checked against the checker's cases, so it needs the whole tool.
        require_linux
        lab_argument=$(folder_argument "$LAB" "LAB=file.lab")
        (export MAKEFLAGS='' && build -s tools) || exit 2 # not every recipe shares make's job server
        lab_tool() { "${BUILD:-build}/bin/triangle-lab" "$@"; }
        lab=$(lab_tool vet "$lab_argument") || exit 2
        lab=${lab%%:*}
        refuse_contradictions "$LAB"
        return
    elif [ -n "$challenge" ]; then
        lab=$(lab_in challenges "$challenge" NAME)
        refuse_contradictions "the name $challenge"
    elif [ -n "${HUNT:-}" ]; then
        lab=$(lab_in hunts "$HUNT" HUNT)
    else
        lab=$(stage_name "${STAGE:-}")
        [ -f "labs/$lab.lab" ] || die "stage $lab has no lab."
    fi
    lab_argument=$lab
}
