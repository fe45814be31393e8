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

set -- src/*.c common/*.c
for file in src/*/*.c; do [ ! -f "$file" ] || set -- "$@" "$file"; done
sh "$course/scripts/flags.sh" build/flags glfw3 vulkan
# shellcheck disable=SC2086 # CC may carry flags
exec $CC @build/flags.cflags -Isrc -Icommon -Ibuild -g -O0 "$@" @build/flags.libs -o triangle
