#!/usr/bin/env bats
# The bug hunts.

load helpers

@test "each hunt fails for its own fault alone, and mending it gives the reference" {
    solution 8 reference
    for lab in "$ROOT"/labs/hunts/*.lab; do
        hunt=$(basename "$lab" .lab)
        course hunt HUNT="$hunt" DIR="$PWD/$hunt"
        grep -q '^> ' "$hunt/TASK.md"
        run -2 course grade DIR="$PWD/$hunt" TIMEOUT=4
        says "case: $(sed -n 's/^cases: \([^ ]*\).*/\1/p' "$lab") " 'Total: 0/10'
        patch -s -R -p1 -d "$hunt" <"${lab%.lab}.patch"
        diff -r reference/src "$hunt/src"
    done

    # Once mended they are all this one program, which check.bats runs under every case.
    run -0 course grade DIR="$PWD/$hunt"
    says 'Total: 10/10'
}

@test "there are at least ten, and a wrong name lists them" {
    run -0 course hunt
    ((${#lines[@]} > 10))
    run -2 course hunt HUNT=../01_window DIR="$PWD/mine"
    says 'no hunt is called' flicker
    [ ! -e mine ]
}
