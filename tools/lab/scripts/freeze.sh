#!/bin/sh
# freeze.sh FOLDER OUT.tar.gz: the lessons of the course in FOLDER, as an archive for tools/lab/editions/.
# The same files give the same bytes. It needs GNU's tar.
set -eu
cd "$1" && {
    find stages -name '*.[ch]' -o -name '*.txt'
    find shaders labs -type f ! -name answers.md
    for chapter in docs/[0-9][0-9]_*.md; do
        [ -f "$chapter" ] || continue
        echo "$chapter"
        grep -o '](\.\./assets/[^)]*' "$chapter" | cut -c 6-
    done
} | LC_ALL=C sort -u |
    tar --format=ustar --owner=0 --group=0 --numeric-owner --mode=644 --mtime=2000-01-01T00:00Z -cf - -T - |
    (cd "$OLDPWD" && gzip -9n >"$2")
