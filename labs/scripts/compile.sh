#!/bin/sh
# compile.sh COURSE [FLAGS]: the course's own build of a submission. triangle-lab runs it in a folder
# that holds copies of the submission's src/ and GLSL, and nothing else of it. Run there again, it
# compiles only what has changed.
#
# Exit status 1 is the submission's fault, and any other the machine's. To tell them apart, a step
# that fails is tried again on the course's own code.
set -eu
course=$1 checks=${2:-}
export CC="${CC:-cc}" LC_ALL=C

# A workspace's own build has the same.
warnings='-Wall -Wextra -Wno-unused-parameter -Wno-unused-function -Wno-unused-const-variable'

# sum_of TEXT FILE...: a word that changes when any of them does.
sum_of() {
    sum=$({ echo "$@" && shift && cat "$@" 2>/dev/null; } | cksum)
    echo "${sum% *}"
}

embed() {
    sh "$course/scripts/spirv.sh" embed "$1" "build/${1##*/}.inc"
}

embed_all() {
    made=build/shaders-$(sum_of '' shaders/*)
    [ ! -f "$made" ] || return 0
    rm -f build/shaders-* build/*.inc
    for glsl in shaders/*.vert shaders/*.frag; do
        [ ! -f "$glsl" ] || embed "$glsl" || return 1
    done
    : >"$made"
}

# All that a file might include: a .c file too, if any is included.
included() {
    others='*.c'
    ! grep -rqs '#.*include.*\.c"' src || others=
    find src common build/*.inc -type f ! -name "$others" -exec cksum {} + 2>/dev/null | sort
}

# File by file, which stops at the first that fails, and lets CC="ccache cc" speed a class up. What
# the compiler said of each is kept beside it.
# shellcheck disable=SC2086 # lists of flags and objects
build() {
    context=$(included | sum_of "$CC $checks" - build/flags.cflags)
    objects=
    for file in "$1"/*.c "$1"/*/*.c common/*.c; do
        [ -f "$file" ] || continue
        object=build/$(sum_of "$context" "$file").o
        objects="$objects $object"
        [ -f "$object" ] || {
            $CC -pipe @build/flags.cflags -g -fdebug-prefix-map="$PWD"=. $checks $warnings \
                -I"$1" -Icommon -Ibuild -c "$file" -o build/part.o 2>"$object.txt" && mv build/part.o "$object"
        } || { cat "$object.txt" && return 1; }
    done

    # At a fixed address, an older ASan can start on a kernel that randomises addresses more widely.
    $CC $checks -no-pie $objects @build/flags.libs -o triangle || return 1
    set -- build/*.o
    [ $# -lt 100 ] || for object; do
        case "$objects " in *" $object "*) ;; *) rm -f "$object" "$object.txt" ;; esac
    done
    for object in $objects; do [ ! -s "$object.txt" ] || cat "$object.txt"; done
}

blame() {
    mkdir -p control || exit 2
    echo 'int main(void) { return 0; }' >control/main.c || exit 2
    printf '#version 450\nvoid main() {}\n' >control/control.vert || exit 2
    "$@" >control/output 2>&1 && exit 1
    echo "The course's own code does not build on this machine either."
    exit 2
}

# A submission of src/ alone gets the course's shaders. SPIR-V is only ever the course's or new.
mkdir -p shaders build || exit 2
set --
for file in "$course"/shaders/*; do
    [ ! -f "$file" ] || [ -f "shaders/${file##*/}" ] || set -- "$@" "$file"
done
[ $# = 0 ] || cp "$@" shaders/ || exit 2
cp -R "$course/common" . || exit 2
[ -f build/flags.settings ] || sh "$course/scripts/flags.sh" build/flags glfw3 vulkan || exit 2

embed_all || blame embed control/control.vert
build src || blame build control
