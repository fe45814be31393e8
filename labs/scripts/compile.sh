#!/bin/sh
# compile.sh COURSE: the course's own build of a submission. triangle-lab runs it in a folder that
# holds copies of the submission's src/ and GLSL, and nothing else of it.
set -eu
course=$1
export CC="${CC:-cc}" LC_ALL=C

# A submission of src/ alone gets the course's shaders. SPIR-V is only ever the course's or new.
mkdir -p shaders build
for file in "$course"/shaders/*; do
    [ ! -f "$file" ] || [ -f "shaders/${file##*/}" ] || cp "$file" shaders/
done
for glsl in shaders/*.vert shaders/*.frag; do
    [ ! -f "$glsl" ] || sh "$course/scripts/spirv.sh" embed "$glsl" "build/${glsl##*/}.inc"
done
cp -R "$course/common" common

# File by file, which stops at the first that fails, and lets CC="ccache cc" speed a class up.
sh "$course/scripts/flags.sh" build/flags glfw3 vulkan
number=0
for file in src/*.c src/*/*.c common/*.c; do
    number=$((number + 1))
    [ ! -f "$file" ] || $CC @build/flags.cflags -Isrc -Icommon -Ibuild -c "$file" -o build/$number.o
done
exec $CC build/*.o @build/flags.libs -o triangle
