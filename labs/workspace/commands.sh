#!/bin/sh
# What rules.mk runs, from the top folder of a workspace.
set -eu
course=.lab/course
bin=.lab/build/bin
# shellcheck source=scripts/lib.sh
. $course/scripts/lib.sh

# The tools are built the same way whatever flags the student gives their own program.
build_tools() {
    [ "$(uname)" = Linux ] || die "grading needs Linux. Use WSL or a container: see docs/setup.md in the course."
    [ -x $bin/triangle-lab ] || echo "Building the checker (first time only)..."
    MAKEFLAGS='' make -s -j4 -C $course BUILD=../build CFLAGS=-O1 LDFLAGS= WARNINGS= tools || exit 2
}

lab_tool() {
    $bin/triangle-lab "$1" --course $course ${TIMEOUT:+--timeout "$TIMEOUT"} .
}

lab_field() {
    find $course/labs -name format-1 -prune -o -name '*.lab' -exec sed -n "s/^$1: *//p" {} +
}

sources_digest() {
    find src shaders -type f \( -name '*.[ch]' -o -name '*.vert' -o -name '*.frag' \) -exec cksum {} + 2>/dev/null | cksum
}

watch() {
    seen=
    while :; do
        now=$(sources_digest)
        if [ "$now" = "$seen" ]; then
            sleep 0.3
            continue
        fi
        seen=$now
        [ ! -t 1 ] || printf '\033[H\033[2J'
        if make -s triangle; then lab_tool grade || true; fi
        echo "Watching src/ and shaders/. Save a file to check again; Ctrl-C stops."
    done
}

compare() {
    [ -d .lab/reference ] || die "this hand-out came without the reference solution."
    echo "Lines with - are yours; lines with + are the reference's."
    for file in $(files_in .lab/reference); do
        diff -u -p -N --strip-trailing-cr -L "$file" -L "reference/$file" "$file" ".lab/reference/$file" || [ $? = 1 ]
    done
}

command=$1
shift
case $command in setup | compare | help) ;; *) build_tools ;; esac
# shellcheck disable=SC2046 # the lab's arguments are separate words
case $command in
setup) cd $course && sh scripts/setup.sh grade ;;
help) sed -n 's/^| .\(make [^`]*\). | \(.*\) |$/\1@\2/p' $course/labs/workspace/commands.md | awk -F@ '{ printf "%-22s %s\n", $1, $2 }' ;;
grade | hint) lab_tool "$command" ;;
watch) watch ;;
compare) compare ;;
check) $bin/triangle-check --stage "$(lab_field stage)" ${CASE:+--only "$CASE"} -- ./triangle $(lab_field arguments) "$@" ;;
as)
    [ -n "${CASE:-}" ] || die "give CASE= a name from \"$bin/triangle-check --list\"."
    $bin/triangle-check --as "$CASE" -- ${DEBUGGER:+"$DEBUGGER" --args} ./triangle $(lab_field arguments) "$@"
    ;;
screenshot) $bin/triangle-check --stage "$(lab_field stage)" --screenshot build/triangle.png -- ./triangle "$@" ;;
esac
