#!/bin/sh
# make test [ONLY=name,...]: runs the files in tests/, one per core at a time, and counts their TAP.
set -eu
. tools/scripts/lib.sh

command -v bats >/dev/null || die "bats is missing. \"make setup test\" installs what the tests need."
logs=$BUILD/tests/logs

# One suite, started by xargs below. A suite that dies without saying so counts as a failure.
if [ $# = 1 ]; then
    status=0
    case $1 in
    unit) CMOCKA_MESSAGE_OUTPUT=TAP "$BUILD/tests/unit" ;;
    *) bats --tap --timing --print-output-on-failure "tests/$1.bats" ;;
    esac >"$logs/$1.tap" 2>&1 </dev/null || status=$?
    [ $status = 0 ] || grep -q '^not ok' "$logs/$1.tap" || echo "not ok - it exited $status" >>"$logs/$1.tap"
    sed -e '/^1\.\.[0-9]*$/d' -e '/^# ok/d' -e "s/^/$1: /" "$logs/$1.tap"
    exit 0
fi

known="$(for file in tests/*.bats; do basename "$file" .bats; done | tr '\n' ' ')unit"

# The suites that fetch or install a great deal run only when they are named.
usual=$(echo "$known" | sed -e 's/ windows / /' -e 's/ old_linux / /' -e 's/ container / /')

# The longest start first, so that no core is left idle at the end.
suites=$(echo "${ONLY:-challenges fair mistakes faults labs workspace macos systems slips mutants c_mistakes downloads class own_lab check styles stored old_loader outside build window $usual}" | tr , ' ' | tr ' ' '\n' | awk 'NF && !seen[$0]++')
for suite in $suites; do
    case " $known " in *" $suite "*) ;; *) die "no tests are called \"$suite\". Give ONLY= some of: $known" ;; esac
done

build -s every-stage editor tools test-programs
rm -rf "$logs" "$BUILD/tests/cache"
mkdir -p "$logs" "$BUILD/tests/cache"
if cache=$(command -v ccache); then ln -s "$cache" "$BUILD/tests/cache/cc"; fi
echo "$suites" | xargs -n 1 -P "$(getconf _NPROCESSORS_ONLN)" sh "$0"

awk '/^not ok/ { failed++; print "FAILED: " FILENAME ": " $0; next }
     /^ok.* # skip/ { skipped++; next }
     /^ok/ { passed++ }
     END { if (skipped) print skipped " skipped"
           if (ENVIRON["NO_SKIPS"]) failed += skipped
           printf "%d passed, %d failed\n", passed, failed
           exit failed > 0 || passed == 0 }' "$logs"/*.tap
