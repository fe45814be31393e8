#!/bin/sh
# make check [STAGE=n] [ONLY=case,...]: the reference under every simulated driver.
set -eu
. tools/scripts/lib.sh

if [ -n "${STAGE:-}" ]; then stages=$(stage_name "$STAGE"); else stages=$(all_stages); fi
eval "set -- ${ARGS:-}"
status=0
for stage in $stages; do
    build "$BUILD/bin/$stage" "$BUILD/bin/triangle-check" >/dev/null
    echo "== $stage"
    "$BUILD/bin/triangle-check" --stage "$stage" ${ONLY:+--only "$ONLY"} -- "$BUILD/bin/$stage" "$@" || status=$?
done
exit $status
