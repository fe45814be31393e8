#!/usr/bin/env bats
# The bug hunts.

load ../support/helpers

# check.bats runs the reference under every case.
@test "each hunt fails for its own fault alone, and mending it gives the reference" {
    solution 8 reference
    for lab in "$ROOT"/labs/hunts/*.lab; do
        hunt=$(basename "$lab" .lab)
        course hunt HUNT="$hunt" DIR="$PWD/$hunt"
        grep -q '^> ' "$hunt/TASK.md"
        (cd "$hunt" && link_changed 08_resize "$(sed -n 's|^+++ b/src/\(.*\.c\)$|\1|p' "${lab%.lab}.patch")")
        own=$(sed -n 's/^cases: \([^ ]*\).*/\1/p' "$lab")
        run -1 triangle-check --stage 8 --timeout 4 --jobs 1 --only "plain,$own" -- "$hunt/mutant"
        says 'pass plain' "FAIL $own "
        patch -s -R -p1 --no-backup-if-mismatch -d "$hunt" <"${lab%.lab}.patch"
        diff -r reference/src "$hunt/src"
    done
}

@test "a hunt earns nothing until it is mended" {
    course hunt HUNT=odd-gpu DIR="$PWD/mine"
    run -2 course grade DIR="$PWD/mine"
    says 'case: split-queues' 'Total: 0/10'
    patch -s -R -p1 --no-backup-if-mismatch -d mine <"$ROOT/labs/hunts/odd-gpu.patch"
    run -0 course grade DIR="$PWD/mine"
    says 'Total: 10/10'
}

@test "there are at least ten, and a wrong name lists them" {
    run -0 course hunt
    ((${#lines[@]} > 10))
    run -2 course hunt HUNT=../01_window DIR="$PWD/mine"
    says 'no hunt is called' flicker
    [ ! -e mine ]
}
