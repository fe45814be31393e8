# shellcheck shell=sh
# Shared by the lab scripts. They run from the top of the course.
. scripts/lib.sh
. labs/scripts/own.sh
. labs/scripts/starter.sh

# A lab's id is its path under labs/, without ".lab": 04_swapchain, or hunts/flicker.

# field FILE KEY: the first value of KEY, however the file was saved.
field() {
    LC_ALL=C tr -d '\000\357\273\277\376\377' <"$1" | LC_ALL=C tr '\r\t' '\n ' |
        sed -n -e 's/ *$//' -e "/^$2:/{" -e "s/^$2: *//p" -e q -e '}'
}

lab_of_stage() {
    lab_stage=$(stage_name "$1") || exit 2
    [ -f "labs/$lab_stage.lab" ] || die "stage $lab_stage has no lab. The labs are stages 01 to 08."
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

# Sets $lab to the one that LAB=, HUNT= or STAGE= names, $definition and $sheet to its two files, and
# $lab_argument to what triangle-lab's --lab takes. $own is the name of an instructor's file, or empty.
# shellcheck disable=SC2034
choose_lab() {
    own=
    case ${STAGE:-} in *.[Ll][Aa][Bb]) [ "${LAB:-$STAGE}" != "$STAGE" ] || export LAB="$STAGE" STAGE= ;; esac
    [ -z "${LAB:-}" ] || { choose_own_lab; return; }
    if [ -n "${HUNT:-}" ]; then lab=$(lab_of_hunt "$HUNT"); else lab=$(lab_of_stage "${STAGE:-}"); fi
    definition=labs/$lab.lab lab_argument=$lab
    case $lab in hunts/*) sheet=labs/hunts/TASK.md ;; *) sheet=labs/$lab.md ;; esac
}

stage_of_lab() {
    stage_name "$(field "$definition" stage)"
}

# copy_grader LAB DIR: as much of the course as it takes to mark that lab.
copy_grader() {
    mkdir -p "$2/scripts" "$2/labs/scripts" "$2/labs/hunts" "$2/shaders"
    cp -Rp Makefile checker common "$2/"
    cp -p scripts/tools.mk scripts/lib.sh scripts/flags.sh scripts/spirv.sh scripts/setup.sh \
        scripts/packages.txt "$2/scripts/"
    cp -Rp labs/tool labs/workspace "$2/labs/"
    cp -p labs/scripts/compile.sh labs/scripts/sanitizers.sh "$2/labs/scripts/"
    cp -p "$definition" "$2/labs/$1.lab"
    [ -z "$own" ] || printf %s "$own" >"$2/labs/own.txt"
    [ "$(field "$definition" stage)" -lt 7 ] || cp -p shaders/triangle.* "$2/shaders/"
    make_kit "$1" "$2/labs/kit"
}
