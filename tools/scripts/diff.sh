#!/bin/sh
# make diff STAGE=n [FROM=m]: the change to the whole program, for `patch -p1` in an export.
set -eu
. tools/scripts/lib.sh

to=$(stage_name "${STAGE:-}")
if [ -n "${FROM:-}" ]; then from=$(stage_name "$FROM"); else from=$(stage_before "$to"); fi
make_scratch
mkdir "$scratch/a" "$scratch/b"
[ -z "$from" ] || copy_sources "$from" "$scratch/a"
copy_sources "$to" "$scratch/b"

# File by file, with labels, so that no date gets in and a new or dropped file is marked as such.
print_diff() {
    files_that_differ a b | while read -r file; do
        old=a/$file new=b/$file
        [ -f "$old" ] || old=/dev/null
        [ -f "$new" ] || new=/dev/null
        diff -u -p -L "$old" -L "$new" "$old" "$new" || [ $? = 1 ]
    done
}

cd "$scratch"
if [ -t 1 ] && [ -z "${NO_COLOR:-}" ] && [ "${TERM:-}" != dumb ]; then
    print_diff | awk '{ code = /^(---|\+\+\+) / ? 1 : /^\+/ ? 32 : /^-/ ? 31 : /^@@/ ? 36 : 0
                        printf "\033[%dm%s\033[0m\n", code, $0 }'
else
    print_diff
fi
