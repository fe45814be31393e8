#!/bin/sh
# Prints compile_commands.json, so that an editor finds each stage's headers.
set -eu
. tools/scripts/lib.sh

json() {
    sed 's/[\\"]/\\&/g'
}

here=$(pwd | json)
flags=$(json <"$BUILD/flags/lesson.cflags")
separator='['

entries() {
    extra=$1
    shift
    for file; do
        printf '%s{"directory": "%s", "file": "%s", "command": "cc %s %s -Icommon -c %s"}\n' \
            "$separator" "$here" "$file" "$flags" "$extra" "$file"
        separator=,
    done
}

includes="-I$BUILD/shaders"
for stage in $(all_stages); do
    includes="-Istages/$stage $includes"
    entries "$includes" "stages/$stage"/*.c
done
entries '' common/*.c
# shellcheck disable=SC2046 # the course's file names have no spaces
entries "-Istages/08_resize -Istages/07_triangle -Istages/06_main_loop -Istages/05_render_pass -Istages/03_device \
-Itools/support -Itools/support/linux -D_GNU_SOURCE $(pkg-config --cflags libcjson 2>/dev/null | json)" \
    $(find tools tests -name '*.c')
echo ']'
