# shellcheck shell=sh
# Derives a lab's starter from the reference.

open_todos() {
    cat "$1"/src/*.c 2>/dev/null | LC_ALL=C sed -n 's/.*FATAL("TODO \([0-9.]*\):.*/\1/p' | sort
}

# make_starter LAB DIR [TODOS]: those earlier TODOs are left open as well. That gives each file as
# the student would have it if they had written nothing.
make_starter() {
    starter_stage=$(stage_name "$(field "labs/$1.lab" stage)")
    export_stage "$starter_stage" "$2"
    cp labs/workspace/GNUmakefile "$2/"
    echo /.lab/build/ >>"$2/.gitignore"
    case $1 in
    hunts/*)
        patch -s -p1 --no-backup-if-mismatch -d "$2" <"labs/$1.patch"
        starter_sheet=labs/hunts/TASK.md
        ;;
    *)
        also=$(printf %s "${3:-}" | tr '\n' ' ')
        sed -n 's/^todo: \([^ ]*\).*/\1/p' labs/*.lab | sort -u | while read -r name; do
            source=$2/src/$name
            [ -f "$source" ] || continue
            awk -v file="$name" -v lab="${starter_stage%%_*}" -v also="$also" \
                -f labs/scripts/starter.awk labs/*.lab - <"$source" >"$2/part"
            mv "$2/part" "$source"
        done
        starter_sheet=labs/$1.md
        ;;
    esac
    awk -f labs/scripts/sheet.awk "labs/$1.lab" "$starter_sheet" labs/workspace/commands.md >"$2/TASK.md"
}
