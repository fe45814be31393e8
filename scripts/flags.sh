#!/bin/sh
# flags.sh PREFIX LIBRARY...: writes PREFIX.cflags and PREFIX.libs for the compiler to read with @.
# They are rewritten only when they, or $BUILD_SETTINGS, change; make then rebuilds what uses them.
set -eu
prefix=$1
shift
cflags='' libs='' missing=''

in_sdk() {
    for include in "${VULKAN_SDK:-/nonexistent}/include" "${VULKAN_SDK:-/nonexistent}/Include"; do
        [ -f "$include/vulkan/vulkan.h" ] || continue
        cflags="$cflags -I\"$include\""
        case $(uname) in
        MINGW* | MSYS*) libs="$libs -L\"$VULKAN_SDK/Lib\" -lvulkan-1" ;;
        *) libs="$libs -L\"$VULKAN_SDK/lib\" -Wl,-rpath,\"$VULKAN_SDK/lib\" -lvulkan" ;;
        esac
        return 0
    done
    return 1
}

package_of() {
    case $1 in
    xcb) echo libxcb1-dev ;;
    libcjson | libdw | libarchive) echo "$1-dev" ;;
    *) echo "lib$1-dev" ;;
    esac
}

command -v "${CC%% *}" >/dev/null || missing=" the C compiler '$CC' (package gcc),"
command -v "${PKG_CONFIG:=pkg-config}" >/dev/null || missing="$missing pkg-config,"
for library; do
    if [ "$library" = vulkan ] && in_sdk; then
        continue
    elif found=$("$PKG_CONFIG" --cflags "$library" 2>/dev/null); then
        cflags="$cflags $found"
        # cglm is used through its inline functions alone.
        [ "$library" = cglm ] || libs="$libs $("$PKG_CONFIG" --libs "$library")"
    else
        missing="$missing $library (package $(package_of "$library")),"
    fi
done
if [ -n "$missing" ]; then
    echo "error: missing:${missing%,}. The package names are Debian's and Ubuntu's;" \
        "${SETUP_HINT:-\"make setup\" installs them.}" >&2
    exit 1
fi

mkdir -p "$(dirname "$prefix")"
settings="$cflags | $libs | ${BUILD_SETTINGS:-}"
if [ ! -f "$prefix.cflags" ] || [ "$settings" != "$(cat "$prefix.settings" 2>/dev/null)" ]; then
    printf '%s -std=c11\n' "$cflags" >"$prefix.cflags"
    printf '%s -lm\n' "$libs" >"$prefix.libs"
    printf '%s\n' "$settings" >"$prefix.settings"
fi
