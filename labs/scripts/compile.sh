#!/bin/sh
# compile.sh COURSE: the course's own build of a submission. triangle-lab runs it in a folder that
# holds copies of the submission's src/ and GLSL, and nothing else of it.
#
# Exit status 1 is the submission's fault, and any other the machine's. To tell them apart, a step
# that fails is tried again on the course's own code.
set -eu
course=$1
export CC="${CC:-cc}" LC_ALL=C

embed() {
    sh "$course/scripts/spirv.sh" embed "$1" "build/${1##*/}.inc"
}

# File by file, which stops at the first that fails, and lets CC="ccache cc" speed a class up.
build() {
    rm -f build/*.o
    number=0
    for file in "$1"/*.c "$1"/*/*.c common/*.c; do
        number=$((number + 1))
        [ ! -f "$file" ] || $CC @build/flags.cflags -I"$1" -Icommon -Ibuild -c "$file" -o build/$number.o || return 1
    done
    $CC build/*.o @build/flags.libs -o triangle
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
for file in "$course"/shaders/*; do
    [ ! -f "$file" ] || [ -f "shaders/${file##*/}" ] || cp "$file" shaders/ || exit 2
done
cp -R "$course/common" common || exit 2
sh "$course/scripts/flags.sh" build/flags glfw3 vulkan || exit 2

for glsl in shaders/*.vert shaders/*.frag; do
    [ ! -f "$glsl" ] || embed "$glsl" || blame embed control/control.vert
done
build src || blame build control
