#!/bin/sh
# make lab STAGE=n DIR=d, make hunt HUNT=name DIR=d, make challenge NAME=name DIR=d: makes a workspace,
# or moves one on. Each takes LAB=file.lab instead. docs/reference/repository.md describes the format.
set -eu
. tools/lab/scripts/lib.sh

FORMAT=2

if [ "$1" = hunt ] && [ -z "${HUNT:-}${LAB:-}${DIR:-}" ]; then
    echo 'Start one with "make hunt HUNT=name DIR=folder":'
    list_hunts
    exit 0
fi
[ "$1" != hunt ] || [ -n "${LAB:-}" ] || lab_of_hunt "${HUNT:-}" >/dev/null
if [ "$1" = challenge ] && [ -z "$challenge${LAB:-}${DIR:-}" ]; then
    echo 'Start one with "make challenge NAME=name DIR=folder":' >&2
    list_challenges
    exit 0
fi
[ "$1" != challenge ] || [ -n "${LAB:-}" ] || lab_of_challenge "$challenge" >/dev/null
choose_lab
usage='make lab STAGE=n DIR=folder, or make hunt HUNT=name DIR=folder'
[ "$1" != challenge ] || usage='make challenge NAME=name DIR=folder'
workspace=$(folder_argument "${DIR:-}" "$usage")
record=$workspace/workspace.txt
base=$workspace/.lab/base
handed_out=$workspace/.lab/own
. tools/lab/scripts/merge.sh
. tools/lab/scripts/migrate.sh
. tools/lab/scripts/mend.sh

write_record() {
    printf 'format: %s\nlab: %s\n' $FORMAT "$1" >"$scratch/record"
    [ -z "$own" ] || printf 'own: %s\n' "$own" >>"$scratch/record"
    place "$scratch/record" "$record"
}

# Sets $before to the lab that the folder is at, or to "none", and $own_before and $format.
examine_folder() {
    before=none own_before='' format=$FORMAT
    [ ! -e "$workspace" ] || [ -d "$workspace" ] || die "$workspace is a file, not a folder."
    if [ -f "$record" ] && [ -n "$(field "$record" format)" ]; then
        format=$(field "$record" format)
        case $format in
        1 | "$FORMAT") ;;
        *) die "$workspace has workspace format $format, and this course reads formats 1 and $FORMAT. Update the course." ;;
        esac
        before=$(field "$record" lab)
        own_before=$(field "$record" own)
    elif [ -d "$workspace" ] && [ -n "$(find "$workspace/." ! -name . -prune ! -name .lab ! -name .git ! -name .DS_Store)" ]; then
        die "$workspace has files in it and is not a lab workspace. Nothing was changed. Give a new or empty folder."
    fi
}

check_direction() {
    if [ "$format" = 1 ] && [ -d "$migration" ] && [ "$(field "$migration/plan" lab)" != "$lab" ]; then
        die "a move of $workspace to $(field "$migration/plan" lab) was interrupted. Run that one again first."
    fi
    case $before:$lab in
    none:* | "$lab:$lab") ;;
    [01][0-9]_*:[01][0-9]_*) [ "${before%%_*}" -lt "${lab%%_*}" ] ||
        die "$workspace is already at lab $before, and going back would undo your work. Give a new folder." ;;
    *) die "$workspace holds the lab \"$before\", which does not lead to $lab. Nothing was changed. Give a new folder." ;;
    esac
}

# A move compiles the student's code to see what can stay. Without cglm, none of it would.
check_libraries() {
    if [ "$before" = none ] || [ "$before" = "$lab" ] || ! uses_cglm "$(stage_of_lab)"; then return 0; fi
    "${PKG_CONFIG:-pkg-config}" --exists cglm 2>/dev/null ||
        die "lab $lab needs cglm. Nothing was changed. Run this again as \"make setup lab ...\", which installs it."
}

todos_of() {
    LC_ALL=C sed -n 's/^todo: //p' "$1"
}

# Points and text may change under a student's work. The TODOs may not.
check_same_todos() {
    [ -n "$own" ] ||
        die "$workspace was made from an instructor's own lab file, \"$own_before\". Nothing was changed. Give LAB= the path of that file."
    started=$handed_out/${lab##*/}.lab
    [ -f "$started" ] || started=labs/$lab.lab
    if [ "$format" != $FORMAT ] || [ "$(todos_of "$started")" != "$(todos_of "$definition")" ]; then
        die "$workspace is already at lab $lab, with other TODOs than $own has. Nothing was changed. Give a new folder."
    fi
}

# A later move needs the definition that the files were laid out from.
keep_definition() {
    if [ -n "$own" ]; then place "$definition" "$handed_out/${lab##*/}.lab"; else rm -f "$handed_out/${lab##*/}.lab"; fi
}

restore_removed() {
    [ ! -d "$base" ] || for file in $(files_in "$base"); do
        [ -e "$workspace/$file" ] || place "$base/$file" "$workspace/$file"
    done
}

# What is replaced here is the course's alone, and is made again if this is interrupted.
refresh_tools() {
    rm -rf "$workspace/.lab/course" "$workspace/.lab/reference"
    copy_grader "$lab" "$workspace/.lab/course"
    ! has_reference "$lab" || copy_sources "$(stage_of_lab)" "$workspace/.lab/reference"
}

# While it stays at its lab, a workspace of format 1 keeps its layout, its sheet and its reference.
refresh_format_1() {
    restore_removed
    rm -rf "$workspace/.lab/course" "$workspace/.lab/build"
    copy_grader "$lab" "$workspace/.lab/course"
    [ ! -f "tools/lab/format-1/$lab.lab" ] || place "tools/lab/format-1/$lab.lab" "$workspace/.lab/course/labs/format-1/$lab.lab"
}

update_files() {
    moving=
    [ "$before" = none ] || [ "$before" = "$lab" ] || moving=yes
    [ -z "$moving" ] || echo "Moving $workspace from $before to $lab."
    if [ "$format" != $FORMAT ]; then migrate_sources; elif [ -n "$moving" ]; then remember_program; fi
    make_starter "$lab" "$scratch/next" "$(open_todos "$base")" "$base"
    if [ -n "$moving" ] && [ -d "$base" ]; then
        files=$(files_that_differ "$base" "$scratch/next")
    else
        files=$(files_in "$scratch/next")
    fi

    # The C files come last, since a merge of one is tried against the new headers.
    for file in $(echo "$files" | sed '/\.c$/d') $(echo "$files" | sed -n '/\.c$/p'); do
        [ ! -f "$scratch/next/$file" ] || update_file "$file"
    done
    for file in $files; do
        case $file in src/* | shaders/*) [ -f "$scratch/next/$file" ] || retire_file "$file" ;; esac
    done
    [ -z "$moving" ] || [ "$format" != $FORMAT ] || mend_program
}

refresh_own_lab() {
    restore_removed
    make_starter "$lab" "$scratch/fresh"
    cp -R "$scratch/fresh" "$scratch/next"
    update_file TASK.md
    add_services "$workspace"
    refresh_tools
    write_record "$lab"
}

examine_folder
check_direction
[ "$before" = none ] || [ "$before" = "$lab" ] || diff3 --version 2>/dev/null | grep -q GNU ||
    die "taking your code along needs GNU's diff3. Nothing was changed. \"make setup lab\" installs it."
case $before in hunts/*) was=hunt ;; challenges/*) was=challenge ;; *) was=${before%%_*} ;; esac
make_scratch
copy_own_lab
check_libraries
mkdir -p "$workspace/.lab"
if [ "$before" = "$lab" ] && [ -n "$own$own_before" ]; then
    check_same_todos
    refresh_own_lab
elif [ "$format" = 1 ] && [ "$before" = "$lab" ]; then
    refresh_format_1
else
    make_starter "$lab" "$scratch/fresh"
    keep_definition
    if [ ! -f "$record" ] && [ ! -e "$base" ]; then
        write_record none
        lay_out_new
    else
        update_files
    fi
    refresh_tools
    write_record "$lab"
    rm -rf "$migration" "$unmoved"
fi

unfinished=$(open_todos "$workspace" | grep -v "^${lab%%_*}" | tr '\n' ' ')
[ -z "$unfinished" ] || echo "Still open from earlier labs, and needed by this one: TODO $unfinished"
[ "$before" != "$lab" ] || echo "It was already at this lab. Your work is as you left it."
echo "${own:-$lab} is ready in $workspace. Go there, read TASK.md, and start with \"make run\"."
