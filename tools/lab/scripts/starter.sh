# shellcheck shell=sh disable=SC2154 # choose_lab sets $definition and $sheet
# Derives a lab's starter from the reference.

open_todos() {
    cat "$1"/src/*.c 2>/dev/null | LC_ALL=C sed -n 's/.*FATAL("TODO \([0-9.]*\):.*/\1/p' | sort
}

# open_sources LAB DIR [TODOS BASE]: turns the stage's src/ in DIR into the lab's. Those earlier TODOs are
# left open as well, which gives each file as the student would have it if they had written nothing.
# Their numbers are those of the definitions in the folder $handed_out, where it has one, and
# their words are those in BASE.
open_sources() {
    case $1 in
    hunts/*) patch -s -p1 -d "$2" <"labs/$1.patch" && rm -f "$2"/*/*.orig && return ;;
    challenges/*) return ;;
    esac
    open_stage=${1%%_*} open_folder=$2 open_base=${4:-} also=$(printf %s "${3:-}" | tr '\n' ' ')
    set --
    for other in labs/*.lab; do
        case $other in
        "labs/$open_stage"_*) other=$definition ;;
        *) [ -z "${handed_out:-}" ] || [ ! -f "$handed_out/${other#labs/}" ] || other=$handed_out/${other#labs/} ;;
        esac
        set -- "$@" "$other"
    done
    LC_ALL=C sed -n 's/^todo: \([^ ]*\).*/\1/p' "$@" | sort -u | while read -r name; do
        source=$open_folder/src/$name
        [ -f "$source" ] || continue
        AS_HANDED_OUT=${open_base:+$open_base/src/$name} LC_ALL=C awk -v file="$name" -v lab="$open_stage" -v also="$also" \
            -f tools/lab/scripts/starter.awk "$@" - <"$source" >"$open_folder/part"
        mv "$open_folder/part" "$source"
    done
}

# commands_of LAB: the end of its task sheet. A challenge has no reference, and leads to no other lab.
commands_of() {
    case $1 in
    challenges/*) sed -e '/^| .make compare/s/| [^|]* |$/| what you have changed in the finished stage |/' -e '$d' tools/lab/template/commands.md | sed '$d' ;;
    *) cat tools/lab/template/commands.md ;;
    esac
}

task_sheet() {
    commands_of "$1" | LC_ALL=C awk -v kind="${1%%/*}" -f tools/lab/scripts/sheet.awk "$definition" "$sheet" -
}

# has_reference LAB: whether a solution goes with it. $WITHOUT_REFERENCE leaves it out.
has_reference() {
    [ -z "${WITHOUT_REFERENCE:-}" ] && [ "${1%%/*}" != challenges ]
}

# add_services DIR: the two ways to a mark without Linux. Files that are there already stay.
add_services() {
    for service in .devcontainer/devcontainer.json .github/workflows/mark.yml; do
        [ -e "$1/$service" ] || { mkdir -p "$1/${service%/*}" && cp "tools/lab/template/${service##*/}" "$1/$service"; }
    done
}

# make_starter LAB DIR [TODOS BASE]: a whole workspace but for its .lab/.
make_starter() {
    export_stage "$(stage_of_lab)" "$2"
    cp tools/lab/template/GNUmakefile "$2/"
    add_services "$2"
    printf '/.lab/build/\n/submission*.zip\n' >>"$2/.gitignore"
    open_sources "$@"
    task_sheet "$1" >"$2/TASK.md"
}

# make_kit LAB DIR: what tools/lab/definition/kit.h describes.
make_kit() {
    kit_stage=$(stage_of_lab)
    copy_sources "$kit_stage" "$2/starter"
    open_sources "$1" "$2/starter"
    # Under another name, since a workspace's commands take any *.lab for its own definition.
    [ ! -f "tools/lab/format-1/$1.lab" ] || cp "tools/lab/format-1/$1.lab" "$2/format-1.txt"
    has_reference "$1" || return 0
    copy_sources "$kit_stage" "$2/reference"
    kit_stage=$(stage_before "$kit_stage")
    [ -z "$kit_stage" ] || copy_sources "$kit_stage" "$2/earlier"
}
