#!/bin/sh
# What rules.mk runs, from the top folder of a workspace.
set -eu
packed=.lab/course/packed.tar.gz
cache=
eval "$(tar -xzOf - tools/lab/template/cache.sh <$packed)"

unpack() {
    tar -xzmf - -C "$1" <$packed
}

# A word that changes with the input.
key() {
    cksum | tr -s ' \t' -
}

course=course-$(key <$packed)
cached "$course" unpack
course=$cache/$course
# shellcheck source=tools/scripts/lib.sh
. "$course/tools/scripts/lib.sh"
# shellcheck source=tools/lab/scripts/portable.sh
. "$course/tools/lab/scripts/portable.sh"

# All labs of one course have the same tools. A container or another machine may share the home folder.
version=$({ uname -sm && cat /etc/os-release 2>/dev/null; echo "${VULKAN_SDK:-}"
    grep -E ' \./(Makefile|common/|tools/)' "$course/checksums"; } | key)
bin=$cache/tools-$version/bin

# The tools are built the same way whatever flags the student gives their own program.
compile_tools() {
    echo "Building the checker (first time only)..."
    cp -R "$course" "$scratch/course" &&
        OLD_HINT=$(printf '\n%s' 'Push this folder to GitHub, or open it in a container: TASK.md says how.') \
            MAKEFLAGS='' make -s -j4 -C "$scratch/course" BUILD=build CFLAGS=-O1 LDFLAGS= WARNINGS= tools &&
        mv "$scratch/course/build/bin" "$scratch/course/build/lib" "$1/"
}

build_tools() {
    require_linux_to_mark .
    cached "tools-$version" compile_tools
    ! { "$bin/triangle-lab" --help && "$bin/triangle-check" --help; } >/dev/null 2>&1 || return 0
    rm -rf "$cache/tools-$version" # a library of the system's has changed
    cached "tools-$version" compile_tools
}

lab_tool() {
    exec "$bin/triangle-lab" "$@" --course "$course" ${TIMEOUT:+--timeout "$TIMEOUT"} .
}

compile_small_tool() {
    compile_portable "$course" "$1/triangle-lab"
}

# This works where the checker cannot be built.
portable_tool() {
    cached "portable-$version" compile_small_tool
    "$cache/portable-$version/triangle-lab" "$@"
}

lab_field() {
    "$bin/triangle-lab" show --course "$course" --key "$1" "$lab"
}

lab=$(copied_lab "$course")
reference=$course/labs/kit/reference
case $lab in challenges/*) challenge=${lab#*/} ;; *) challenge= ;; esac

# The program as marking builds it, so that a case shows what cost the points.
check() {
    (lab_tool build --out build)
    # shellcheck disable=SC2046 # the lab's arguments are separate words
    "$bin/triangle-check" --stage "$(lab_field stage)" ${challenge:+--challenge "$challenge"} ${CASE:+--only "$CASE"} -- \
        build/marked/triangle $(lab_field arguments) "$@" && return
    status=$?
    [ $status != 1 ] || [ -n "${CASE:-}" ] || (lab_tool cause)
    return $status
}

# function_in FOLDER FILE NAME: from that file or, if it has been moved, from any.
function_in() {
    { [ -f "$1/$2" ] && function_under "$1/$2" "$3" | grep -a ''; } || function_under "$1" "$3"
}

function_under() {
    find "$1" -name '*.c' -type f | while read -r file; do
        lines=$(portable_tool outline "$file" | awk -v name="$2" '$1 == "function" && $2 == name { print $4 "," $6 "p" }')
        LC_ALL=C awk '{ sub(/\r$/, ""); gsub(/\r/, "\n"); print }' "$file" | LC_ALL=C sed -n "$lines"
    done
}

without_layout() {
    LC_ALL=C tr -d ' \t\r\n' <"$1" | cksum
}

# A shader is compared whole, as it is marked.
compare_functions() {
    make_scratch
    for task; do
        name=${task#*:} file=${task%:*}
        if [ -f "$reference/shaders/$file" ]; then
            name=$file
            { [ ! -f "shaders/$file" ] || LC_ALL=C tr -d '\r' <"shaders/$file"; } >"$scratch/yours"
            cp "$reference/shaders/$file" "$scratch/theirs"
        else
            function_in src "$file" "$name" >"$scratch/yours"
            function_in "$reference/src" "$file" "$name" >"$scratch/theirs"
        fi
        if [ "$(without_layout "$scratch/yours")" = "$(without_layout "$scratch/theirs")" ]; then
            same="${same:-} $name"
        else
            echo
            diff -U 4 -w -L "your $name" -L "the reference's $name" "$scratch/yours" "$scratch/theirs" || [ $? = 1 ]
        fi
    done
    [ -z "${same:-}" ] || printf '\nThe same in both:%s\n' "$same"
    for glsl in shaders/*.vert shaders/*.frag; do
        case " $*" in *" ${glsl#*/}:"*) continue ;; esac
        [ ! -f "$reference/$glsl" ] || [ "$(without_layout "$glsl")" = "$(without_layout "$reference/$glsl")" ] ||
            echo "$glsl differs too."
    done
}

show_changes() {
    make_scratch
    starter=$course/labs/kit/starter
    for folder in . "$starter"; do
        (cd "$folder" && find src shaders -type f \( -name '*.[ch]' -o -name '*.vert' -o -name '*.frag' -o -name '*.glsl' \) 2>/dev/null) || true
    done | LC_ALL=C sort -u | while IFS= read -r file; do
        diff -u -p -N --strip-trailing-cr -L "stage/$file" -L "$file" "$starter/$file" "$file" || [ $? = 1 ]
    done >"$scratch/changes"
    echo "A challenge comes with no solution to compare with."
    [ -s "$scratch/changes" ] || { echo "You have not changed the finished stage yet." && return; }
    echo "These are your changes: lines with - are the finished stage's, and lines with + are yours."
    cat "$scratch/changes"
}

compare() {
    [ -z "$challenge" ] || { show_changes; return; }
    [ -d "$reference" ] || die "this hand-out came without the reference solution."
    echo "Lines with - are yours; lines with + are the reference's."
    portable_tool --help >/dev/null
    names=$(portable_tool show --course "$course" --key todos "$lab")
    names=$(echo "$names" | awk 'NF { print $1 ":" $2 }')
    if [ -n "$names" ] && [ -z "${ALL:-}" ]; then
        # shellcheck disable=SC2086 # one word each
        compare_functions $names
        echo "These are this lab's functions. \"make compare ALL=1\" compares every file."
        return
    fi
    for file in $(files_in "$reference"); do
        diff -u -p -N --strip-trailing-cr -L "$file" -L "reference/$file" "$file" "$reference/$file" || [ $? = 1 ]
    done
}

command=$1
shift
for typed in "${TYPED_NAME:-}" "${CHALLENGE:-}"; do
    [ "${typed:-$challenge}" = "$challenge" ] ||
        die "this workspace is not for the challenge \"$typed\". Its commands need no name: leave it out."
done
case $command in setup | compare | submit | next | progress | help) ;; *) build_tools ;; esac
# shellcheck disable=SC2046 # the lab's arguments are separate words
case $command in
setup) make_scratch && cd "$course" && BUILD=$scratch sh tools/scripts/setup.sh grade "$@" ;;
help) sed -n 's/^| .\(make [^`]*\). | \(.*\) |$/\1@\2/p' "$course/commands.md" | awk -F@ '{ printf "%-22s %s\n", $1, $2 }' ;;
grade | hint) lab_tool "$command" ;;
watch) lab_tool watch --then 'make -s triangle >/dev/null 2>&1' ;;
compare) compare ;;
submit) if [ "$(uname)" = Linux ] && (build_tools); then lab_tool submit; else portable_tool submit .; fi ;;
next | progress) portable_tool "$command" --course .lab/course . ;;
check) check "$@" ;;
as)
    [ -n "${CASE:-}" ] || die "give CASE= a name from TASK.md, or from \"$bin/triangle-check --list${challenge:+ --challenge $challenge}\"."
    "$bin/triangle-check" --as "$CASE" -- ${DEBUGGER:+"$DEBUGGER" --args} ./triangle $(lab_field arguments) "$@"
    ;;
screenshot)
    "$bin/triangle-check" --stage "$(lab_field stage)" ${challenge:+--challenge "$challenge"} \
        --screenshot build/triangle.png -- ./triangle "$@"
    ;;
esac
