#!/bin/sh
# make run [STAGE=08] [ARGS=...]
set -eu
. tools/scripts/lib.sh

stage=$(stage_name "${STAGE:-08}")
program=$BUILD/bin/$stage
eval "set -- ${ARGS:-}" # as the shell would read them, so that ARGS="--gpu 'RTX 3060'" works

case " $* " in *" --help "* | *" -h "*) help=yes ;; *) help= ;; esac
if has_display || [ -n "$help" ]; then
    build "$program" editor
    exec sh tools/scripts/launch.sh "$program" "$@"
fi

build "$program" editor
if ! sh tools/scripts/flags.sh "$BUILD/flags/headers" vulkan-1.3 2>/dev/null; then
    build "$BUILD/lib/triangle-check/camera"
    echo "No display here, so $stage runs on a private Xvfb."
    exec "$BUILD/lib/triangle-check/camera" "$BUILD/triangle.png" "$program" "$@"
fi

build "$BUILD/bin/triangle-check"
echo "No display here, so $stage runs on a private Xvfb, with a simulated driver."
exec "$BUILD/bin/triangle-check" --stage "$stage" --timeout 60 --screenshot "$BUILD/triangle.png" -- "$program" "$@"
