#!/bin/sh
# Finds which of the checks for C mistakes work on this machine, and fixes the rules of C. triangle-lab
# runs it in an empty folder. It writes the compiler's flags to ./flags, and a line for each missing
# check to ./notes.
set -eu
export CC="${CC:-cc}" LC_ALL=C

# Left out: memcpy(to, NULL, 0), 1 << 31 and an array of no items, which do no harm on any machine.
sanitize='-fsanitize=address,undefined -fno-sanitize=nonnull-attribute,shift-base,vla-bound'
sanitize="$sanitize -fno-sanitize-recover=all -fno-omit-frame-pointer"
pattern=-ftrivial-auto-var-init=pattern

echo 'int main(void) { return 0; }' >probe.c
: >notes

# shellcheck disable=SC2086 # lists of flags
works() {
    $CC $1 -no-pie probe.c -o probe >said 2>&1 && ASAN_OPTIONS=detect_leaks=0 timeout 20 ./probe >said 2>&1
}

# Where there is gold, it links the sanitizers in a third of the time.
linker=-fuse-ld=gold
works "$sanitize $pattern $linker" || linker=
if [ -z "$linker" ] && ! works "$sanitize $pattern"; then
    if ! works "$sanitize"; then
        echo "AddressSanitizer and UBSan cannot start on this machine, so mistakes with memory may go unseen." \
            "That is no fault of the program. ($(grep . said | head -n 1 | cut -c 1-160))" >>notes
        sanitize=
    fi
    if ! works "$pattern"; then
        echo "$CC cannot fill unset variables with a pattern, so their use may go unseen. gcc 12 and clang can." >>notes
        pattern=
    fi
fi

# Lines and functions are all that a report needs, and gcc gives just those a quarter sooner.
lines=-g1
! $CC --version | grep -qi clang || lines=

# gcc 14 and clang 16 made errors of these. They stay warnings, so that a mark is the same with any compiler.
rules='-fno-common -Wno-error=implicit-function-declaration -Wno-error=implicit-int -Wno-error=int-conversion'
rules="$rules -Wno-error=incompatible-pointer-types -Wno-error=return-type"
for newer in return-mismatch declaration-missing-parameter-type incompatible-function-pointer-types; do
    ! $CC -Werror "-W$newer" -fsyntax-only probe.c >said 2>&1 || rules="$rules -Wno-error=$newer"
done
echo "$sanitize $pattern $linker $lines $rules" >flags
