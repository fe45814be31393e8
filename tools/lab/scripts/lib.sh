# shellcheck shell=sh
# Shared by the lab scripts. They run from the top of the course.
. tools/scripts/lib.sh
. tools/lab/scripts/own.sh
. tools/lab/scripts/starter.sh

# A lab's id is its path under labs/, without ".lab": 04_swapchain, hunts/flicker or challenges/wireframe.

# field FILE KEY: the first value of KEY, however the file was saved.
field() {
    LC_ALL=C tr -d '\000\357\273\277\376\377' <"$1" | LC_ALL=C tr '\r\t' '\n ' |
        sed -n -e 's/ *$//' -e "/^$2:/{" -e "s/^$2: *//p" -e q -e '}'
}

lab_of_stage() {
    lab_stage=$(stage_name "$1") || exit 2
    [ -f "labs/$lab_stage.lab" ] || die "stage $lab_stage has no lab."
    echo "$lab_stage"
}

list_hunts() {
    for hunt in labs/hunts/*.lab; do
        printf '  %-18s %s\n' "$(basename "$hunt" .lab)" "$(field "$hunt" title)"
    done
}

lab_of_hunt() {
    case $1 in */*) ;; *) [ ! -f "labs/hunts/$1.lab" ] || { echo "hunts/$1" && return; } ;; esac
    die "${1:+no hunt is called \"$1\". }Give HUNT= one of these:
$(list_hunts)"
}

list_challenges() {
    for listed in labs/challenges/*.lab; do
        printf '  %-14s stage %02d  %2d points  %s\n' "$(basename "$listed" .lab)" "$(field "$listed" stage)" \
            "$(awk '/^points:/ { sum += $2 } END { print sum }' "$listed")" "$(field "$listed" title)"
    done | LC_ALL=C sort -k 3,3 -k 1,1
}

lab_of_challenge() {
    case $1 in */*) ;; *) [ ! -f "labs/challenges/$1.lab" ] || { echo "challenges/$1" && return; } ;; esac
    die "${1:+no challenge is called \"$1\". }Give NAME= one of these:
$(list_challenges)"
}

challenge=${TYPED_NAME:-${CHALLENGE:-}}

# refuse_contradictions SOURCE: what else was typed must agree with $lab, which came from there.
refuse_contradictions() {
    [ -z "${HUNT:-}" ] || [ "hunts/$HUNT" = "$lab" ] || die "HUNT=$HUNT contradicts $1, which is for $lab. Leave HUNT out."
    for typed in "NAME=${TYPED_NAME:-}" "CHALLENGE=${CHALLENGE:-}"; do
        [ -z "${typed#*=}" ] || [ "challenges/${typed#*=}" = "$lab" ] ||
            die "$typed contradicts $1, which is for $lab. Leave ${typed%%=*} out."
    done
    [ -n "${STAGE:-}" ] || return 0
    given=$(stage_name "$STAGE") || exit 2
    [ "$given" = "$(stage_name "$(field "labs/$lab.lab" stage)")" ] ||
        die "STAGE=$STAGE contradicts $1, which is for $lab. Leave STAGE out."
}

# Sets $lab to the one that LAB=, NAME=, HUNT= or STAGE= names, $definition and $sheet to its two files, and
# $lab_argument to what triangle-lab's --lab takes. $own is the name of an instructor's file, or empty.
# shellcheck disable=SC2034
choose_lab() {
    own=
    case ${STAGE:-} in *.[Ll][Aa][Bb]) [ "${LAB:-$STAGE}" != "$STAGE" ] || export LAB="$STAGE" STAGE= ;; esac
    [ -z "${LAB:-}" ] || { choose_own_lab; return; }
    if [ -n "$challenge" ]; then
        lab=$(lab_of_challenge "$challenge")
        refuse_contradictions "the name $challenge"
    elif [ -n "${HUNT:-}" ]; then
        lab=$(lab_of_hunt "$HUNT")
    else
        lab=$(lab_of_stage "${STAGE:-}")
    fi
    definition=labs/$lab.lab lab_argument=$lab
    case $lab in hunts/*) sheet=labs/hunts/TASK.md ;; *) sheet=labs/$lab.md ;; esac
}

stage_of_lab() {
    stage_name "$(field "$definition" stage)"
}

# uses_cglm STAGE
uses_cglm() {
    stage_files "$1" | grep -q '/transform\.c$'
}

# copy_grader LAB DIR: as much of the course as it takes to mark that lab.
copy_grader() {
    mkdir -p "$2/tools/scripts" "$2/labs/hunts" "$2/labs/challenges" "$2/labs/workspace" "$2/shaders"
    cp -Rp Makefile common "$2/"
    cp -Rp tools/check tools/lab tools/support "$2/tools/"
    rm -r "$2/tools/lab/format-1"
    (cd tools/scripts && tar -cf - tools.mk lib.sh flags.sh spirv.sh setup.sh packages.txt old_lavapipe.c) | tar -C "$2/tools/scripts" -xf -
    cp -p tools/lab/template/rules.mk "$2/labs/workspace/"
    commands_of "$1" >"$2/tools/lab/template/commands.md"
    cp -p "$definition" "$2/labs/$1.lab"
    [ -z "$own" ] || printf %s "$own" >"$2/labs/own.txt"
    [ "$(field "$definition" stage)" -lt 7 ] || cp -p shaders/triangle.* "$2/shaders/"
    [ "$(field "$definition" stage)" -lt 9 ] || cp -p shaders/transform.* "$2/shaders/"
    make_kit "$1" "$2/labs/kit"
}
