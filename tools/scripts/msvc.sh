#!/bin/sh
# msvc.sh EXPORT INCLUDE_FOLDER: finds C in an export that gcc and clang accept, and MSVC does not.
set -eu
. tools/scripts/lib.sh
MINGW=x86_64-w64-mingw32-gcc
HEADERS='assert ctype errno float inttypes limits locale math setjmp signal stdalign stdarg stdbool stddef stdint stdio
stdlib stdnoreturn string time wchar wctype vulkan/vulkan GLFW/glfw3'
libraries=$(stage_needs all | cut -d ' ' -f 2)
make_scratch
include=$(cd "$2" && pwd)
cd "$1"

# In C, a const variable is no constant, so it cannot initialise a static object or be a case label.
# Vulkan's 64-bit flags are such variables. gcc lets that through, until the const is taken away.
# NO_OLDNAMES hides POSIX's functions, such as strcasecmp.
$MINGW -std=c11 -pedantic-errors -Werror=vla -Wno-builtin-declaration-mismatch -Dconst= -DNO_OLDNAMES \
    -isystem "$include" -Icommon -fsyntax-only src/*.c common/*.c || die "MSVC would refuse that."

# The program's own text as MSVC would preprocess it, with an empty file for each header that it has.
for header in $HEADERS $libraries; do
    mkdir -p "$(dirname "$scratch/$header")"
    : >"$scratch/${header%.h}.h"
done
for shader in "$include"/*.inc; do : >"$scratch/${shader##*/}"; done
$MINGW -E -undef -nostdinc -D_WIN32 -D_MSC_VER=1930 -I"$scratch" -Icommon src/*.c common/*.c >"$scratch/text" ||
    die "MSVC has no such header."
awk '/^# [0-9]/ { line = $2; file = $3; gsub(/"/, "", file); next }
     { code = $0; gsub(/"([^"\\]|\\.)*"|__func__/, "", code) }
     code ~ /(^|[^A-Za-z0-9_])(__[a-z]|_Atomic|_Complex|aligned_alloc|ssize_t)|\[ *(static|const|restrict) / {
         print file ":" line ":" $0; found = 1 }
     { line++ }
     END { exit found }' "$scratch/text" >&2 || die "MSVC has no such keyword, type or function."
