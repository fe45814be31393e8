#!/bin/sh
# fill.sh PAGE: prints the page with the text between each marker and its <!-- end --> made anew.
# docs/reference/repository.md lists the markers.
set -eu
. tools/scripts/lib.sh

page=$1
stage=$(basename "$page" .md)
if [ -d "stages/$stage" ]; then
    files=$(stage_files "$stage")
    earlier_files=$(stage_files "$(stage_before "$stage")")
fi

# source_of PATHS FILE: the one of them with that name, or nothing.
source_of() {
    case $2 in
    */*) echo "$2" ;;
    *) for candidate in $1; do [ "${candidate##*/}" != "$2" ] || echo "$candidate"; done ;;
    esac
}

# definitions PATH [NAME...]: the whole file if no name is given.
definitions() {
    path=$1
    shift
    [ -f "$path" ] || die "$page: \"$line\" names a file that is not there."
    [ $# -gt 0 ] || cat "$path"
    gap=
    for name; do
        [ -z "$gap" ] || echo
        gap=yes
        lines=$("$BUILD/bin/triangle-lab" outline "$path" | awk -v name="$name" '$2 == name { print $3 "," $6 "p" }')
        [ -n "$lines" ] || die "$page: $path has no $name."
        sed -n "$lines" "$path"
    done
}

fenced() {
    printf '```%s\n' "$1"
    cat "$scratch/text"
    echo '```'
}

caption() {
    echo "[\`${1##*/}\`](../$1)"
    echo
}

code() {
    file=$(source_of "$files" "$1")
    shift
    definitions "$file" "$@" >"$scratch/text"
    caption "$file"
    case $file in shaders/*) fenced glsl ;; *) fenced c ;; esac
}

change() {
    old=$(source_of "$earlier_files" "$1") file=$(source_of "$files" "$1")
    shift
    definitions "$old" "$@" >"$scratch/old"
    definitions "$file" "$@" >"$scratch/new"
    ! cmp -s "$scratch/old" "$scratch/new" || die "$page: \"$line\" names code that does not change."
    diff -U 2 "$scratch/old" "$scratch/new" | sed -e 1,3d -e 's/^ $//' -e 's/^@@.*/     .../' >"$scratch/text"
    echo "[\`${file##*/}\`](../$file), in \`$*\`"
    echo
    fenced diff
}

stand_in() {
    "$BUILD/bin/triangle-lab" show --course . --key "stand-in:$1" "$stage" >"$scratch/text"
    fenced c
}

output() {
    sed -n "/^${2:-}/,\$p" "assets/output/$1.txt" >"$scratch/text"
    [ -s "$scratch/text" ] || die "$page: \"$line\" matches no line of the saved output."
    fenced text
}

usage() {
    (cd "$BUILD/bin" && PATH=.:$PATH "$1" --help) >"$scratch/text"
    fenced text
}

cases() {
    echo '| Case | Stages | Where it happens |'
    echo '|---|---|---|'
    "$BUILD/bin/triangle-check" --list | sed -e 1d -e 's/^\([^ ]*\) *\([^ ]*\) *\(.*\)/| `\1` | \2 | \3 |/' -e 's/\*/\\*/'
}

stages() {
    echo '| Chapter | Code | Diff |'
    echo '|---|---|---|'
    for name in $(all_stages); do
        [ -f "docs/$name.md" ] || die "stage $name has no chapter. Write docs/$name.md."
        echo "| [$(sed -n '1s/^# //p' "docs/$name.md")](docs/$name.md) | [code](stages/$name/) | [diff](docs/diffs/$name.diff) |"
    done
}

make_scratch
inside=
while IFS= read -r line; do
    [ "$line" != '<!-- end -->' ] || inside=
    [ -n "$inside" ] || printf '%s\n' "$line"
    case $line in
    '<!-- code '* | '<!-- change '* | '<!-- stand_in '* | '<!-- output '* | '<!-- usage '* | '<!-- cases '* | '<!-- stages '*)
        [ -z "$inside" ] || die "$page: \"$inside\" has no <!-- end -->."
        inside=$line
        words=${line#<!-- }
        echo
        ${words% -->}
        echo
        ;;
    esac
done <"$page"
[ -z "$inside" ] || die "$page: \"$inside\" has no <!-- end -->."
