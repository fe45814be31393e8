#!/bin/sh
# make install, make uninstall [PREFIX=/usr/local] [DESTDIR=]
set -eu
. scripts/lib.sh

root=$(folder_argument "${DESTDIR:-}$PREFIX" "make $1 PREFIX=folder")
layer=lib/triangle-check/simulator.so # triangle-check looks for it beside its own bin/

if [ "$1" = uninstall ]; then
    rm -f "$root/bin/vulkan-triangle" "$root/bin/triangle-check" "$root/$layer"
    rmdir "$root/${layer%/*}" 2>/dev/null || true
    echo "Removed vulkan-triangle and triangle-check from $root"
    exit 0
fi

place() {
    { mkdir -p "$root/${2%/*}" && install -m 755 "$BUILD/$1" "$root/$2"; } ||
        die "cannot install in $root. Use sudo, or PREFIX=~/.local."
    echo "installed $root/$2"
}

build "$BUILD/bin/08_resize"
[ "$(uname)" != Linux ] || build "$BUILD/bin/triangle-check"
place bin/08_resize bin/vulkan-triangle
if [ "$(uname)" = Linux ]; then
    place bin/triangle-check bin/triangle-check
    place $layer $layer
fi
