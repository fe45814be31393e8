#!/bin/sh
# make lint: layout, static analysis, strict warnings, and a compile for Windows.
set -eu
. tools/scripts/lib.sh

STRICT='-Wall -Wextra -Wpedantic -Wconversion -Werror'
MINGW=x86_64-w64-mingw32-gcc

for tool in clang-format clang-tidy shellcheck clang gcc $MINGW; do
    command -v "$tool" >/dev/null || die "$tool is missing. \"make setup lint\" installs it."
done
make_scratch
code='stages common tools tests'

echo 'clang-format'
# shellcheck disable=SC2086 # a list of folders
find $code -name '*.[ch]' -exec clang-format --dry-run --Werror {} +

echo 'shellcheck'
find .ci tools tests -type f \( -name '*.sh' -o -name '*.ba[st][hs]' -o -name 'run*' \) -exec shellcheck {} +

for compiler in gcc clang; do
    echo "$compiler $STRICT"
    out=$BUILD/obj/$compiler
    build -s every-stage tools "$out/lib/meter.so" "$out/lib/triangle-check/camera" BUILD="$out" CC=$compiler \
        CFLAGS=-O2 WARNINGS="$STRICT"
done

echo 'clang-tidy'
rm -f compile_commands.json # it may be from another BUILD
build -s editor every-stage
for glsl in tests/fixtures/*/shaders/*; do sh tools/scripts/spirv.sh embed "$glsl" "$scratch/${glsl##*/}.inc"; done
# shellcheck disable=SC2086
find $code -name '*.c' -print0 | xargs -0 -n 1 -P "$(getconf _NPROCESSORS_ONLN)" clang-tidy --quiet -p . \
    --extra-arg="-I$scratch" >"$scratch/tidy" 2>&1 || die "$(grep -v ' generated.$' "$scratch/tidy")"

# With only the three libraries' headers in reach, and nothing of this system's.
echo "$MINGW $STRICT, and what MSVC would refuse"
mkdir "$scratch/include"
for library in vulkan:vulkan vulkan:vk_video glfw3:GLFW cglm:cglm; do
    ln -s "$(pkg-config --variable=includedir "${library%:*}")/${library#*:}" "$scratch/include/"
done
cp "$BUILD"/shaders/*.inc "$scratch/include/"
for stage in $(all_stages); do
    export_stage "$stage" "$scratch/$stage"
    # shellcheck disable=SC2086 # a list of flags
    (cd "$scratch/$stage" && $MINGW -std=c11 $STRICT -isystem ../include -Icommon -c src/*.c common/*.c)
    sh tools/scripts/msvc.sh "$scratch/$stage" "$scratch/include"
done
echo 'Lint found nothing.'
