#!/bin/sh
# launch.sh PROGRAM [ARG...]: runs it, and tells the loader of a validation layer that it might miss.
carriage_return=
[ -z "$carriage_return" ] || exec sh -c "$(tr -d '\r' <"$0")" "$0" "$@" # it was saved with CRLF
set -eu
MANIFEST=VkLayer_khronos_validation.json

case $(uname) in
MINGW* | MSYS*)
    # The loader goes by the Windows registry, and MSYS2 enters nothing there.
    if [ -f "${MINGW_PREFIX:-}/bin/$MANIFEST" ]; then
        VK_ADD_LAYER_PATH="${VK_ADD_LAYER_PATH:+$VK_ADD_LAYER_PATH;}$(cygpath -w "$MINGW_PREFIX/bin")"
        export VK_ADD_LAYER_PATH
    fi
    ;;
Darwin)
    # Homebrew's loader searches its own prefix only while this is unset, and some terminals set it.
    if [ -n "${XDG_DATA_DIRS:-}" ] && home=$(brew --prefix 2>/dev/null); then XDG_DATA_DIRS=$XDG_DATA_DIRS:$home/share; fi
    ;;
esac
exec "$@"
