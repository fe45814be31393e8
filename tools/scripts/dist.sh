#!/bin/sh
# make dist: a source archive. It needs no git, so it works from an unpacked archive too.
set -eu
. tools/scripts/lib.sh

name=vulkan-triangle
make_scratch
mkdir -p "$scratch/$name" "$BUILD"
cp -R Makefile README.md .ci .clang-format .clang-tidy .gitattributes .gitignore .shellcheckrc \
    assets common docs labs shaders stages tests tools "$scratch/$name/"
find "$scratch" -name __pycache__ -prune -exec rm -rf {} +
tar -czf "$BUILD/$name.tar.gz" -C "$scratch" "$name"
echo "Wrote $BUILD/$name.tar.gz"
