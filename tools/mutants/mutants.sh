#!/bin/sh
# make mutants [STAGE=n] [SAMPLE=n SEED=n] [ONLY=text] [OUT=folder] [TIMEOUT=s]
set -eu
. tools/scripts/lib.sh

command -v python3 >/dev/null || die "python3 is missing. \"make setup test\" installs it."
set --
if [ -n "${STAGE:-}" ]; then
    lab=$(stage_name "$STAGE")
    set -- "$lab"
else
    for lab in labs/*.lab; do set -- "$@" "$(basename "$lab" .lab)"; done
fi
[ -z "${OUT:-}" ] || set -- --out "$(folder_argument "$OUT" OUT=folder)" "$@"

build -s tools

# A mutant differs from the next in one file.
if command -v ccache >/dev/null && [ "${CC#ccache}" = "$CC" ]; then
    export CC="ccache $CC" CCACHE_NOHASHDIR=1 CCACHE_DIR="${CCACHE_DIR:-$(cd "$BUILD" && pwd)/obj/ccache}"
fi
exec python3 -B tools/mutants/measure.py --grader "$BUILD/bin/triangle-lab" \
    --header "$(pkg-config --variable=includedir vulkan)/vulkan/vulkan_core.h" \
    ${TIMEOUT:+"--timeout=$TIMEOUT"} ${SAMPLE:+"--sample=$SAMPLE"} ${SEED:+"--seed=$SEED"} \
    ${ONLY:+"--only=$ONLY"} "$@"
