#!/usr/bin/env bats
# Lessons and workspaces from an earlier release still work. interfaces.bats has its tools and hand-outs.

load ../support/helpers

setup_file() {
    export OLD=$BATS_FILE_TMPDIR/2ea874e
    unpack_release 2ea874e
    unpack_release 465e31f
}

old_course() {
    make -s -C "$OLD" "$@" >/dev/null
}

lab() {
    course lab STAGE="$1" DIR="$PWD/mine"
}

@test "every stage of each release builds against today's common/, and runs" {
    for folder in "$BATS_FILE_TMPDIR"/{2ea874e,465e31f}/stages/*; do
        stage=${folder##*/}
        OLD=${folder%/stages/*} old_course export STAGE="$stage" DIR="$PWD/mine"
        rm -r mine/common
        cp -R "$ROOT/common" mine/
        make -s -j2 -C mine "${QUICK[@]}"
        triangle-check --stage "$stage" --only plain -- mine/triangle
        rm -r mine
    done
}

@test "a stored workspace of format 2 is marked, and moves on with its code" {
    tar -xzf "$ROOT/tests/fixtures/stored/format-2.tar.gz"
    run -0 course grade DIR="$PWD/mine"
    says '03_device' 'Total: 20/20'
    lab 4
    grep -q 'my own glfwCreateWindowSurface' mine/src/main.c
    grep -q 'my own find_families' mine/src/device.c
    make -s -j2 -C mine
}

@test "a stored workspace of format 1 is marked, and moves on with its code" {
    tar -xzf "$ROOT/tests/fixtures/stored/format-1.tar.gz"
    cp -R mine/src before
    run -0 course grade DIR="$PWD/mine"
    says '02_instance' 'Total: 10/10'
    run -0 lab 3
    says 'kept, unchanged, as src.yours-02/' 'src/main.c: carried over' 'Yours is src.yours-02/instance.c'
    diff -r before mine/src.yours-02
    grep -q 'a note of my own' mine/src/main.c
    grep -qx 'format: 3' mine/workspace.txt
    make -s -j2 -C mine
    do_lab mine
    run -0 course grade DIR="$PWD/mine"
}

@test "a stored workspace of either format skips to lab 09 or 10, keeps all its code, and builds" {
    for move in 1:09 1:10 2:09 2:10; do
        tar -xzf "$ROOT/tests/fixtures/stored/format-${move%:*}.tar.gz"
        grep -rhE 'my own|of my own' mine/src | sort -u >written
        lab "${move#*:}"
        find mine/src* mine/.lab -path '*/src*' -type f -exec cat {} + >kept
        all_in kept <written
        run -0 make -s -j2 -C mine
        [ -z "$output" ]
        do_lab mine
        make -s -j2 -C mine
        triangle-check --stage "${move#*:}" --only plain,triangle -- mine/triangle
        rm -r mine
    done
}

@test "at its own lab, format 1 keeps its layout, and builds and hints by itself" {
    old_course lab STAGE=3 DIR="$PWD/mine"
    before=$(digest mine)
    rm mine/src/gpu.h
    run -0 lab 3
    says 'already at this lab'
    [ "$(digest mine)" = "$before" ]
    run -0 make -s -j2 -C mine triangle hint
    says 'TODO 03.1 .* src/surface.c' 'GLFW has one call'
    run -0 make -s -C mine hint
    says 'surface\.handle'
    run -2 make -s -C mine check CASE=surface
    says 'FAIL surface'
}

@test "each lab of format 1, solved, gets full marks, and moves on whole to one that builds" {
    for stage in 1 2 3 4 5 6 7 8; do
        old_course lab STAGE=$stage DIR="$PWD/mine"
        do_lab mine
        run -0 course grade DIR="$PWD/mine"
        cp -R mine/src before
        lab $((stage + 1))
        diff -r before "mine/src.yours-0$stage"
        run -0 make -s -j2 -C mine
        [ -z "$output" ]
        run -1 triangle-check --stage $((stage + 1)) --only plain -- mine/triangle
        says "TODO 0$((stage + 1)).1"
        rm -r mine before
    done
}

@test "a student's own files come along if they still build, and CRLF is kept" {
    old_course lab STAGE=4 DIR="$PWD/mine"
    cd mine/src
    echo 'int twice(int);' >twice.h
    printf '#include "twice.h"\nint twice(int n) { return 2 * n; }\n' >twice.c
    echo '#include "offer.h"' >'my offer é.c'
    echo '#include "gpu.h"' >needs_old.c
    echo '// mine' >render_pass.c
    echo thoughts >notes.txt
    edit window.c 's/GLFW_KEY_ESCAPE/GLFW_KEY_Q/; s/$/\r/'
    cd ../..
    mkdir mine/src.yours-04
    cp -R mine/src before
    run -0 lab 5
    says 'twice.c: carried over' 'window.c: carried over' 'Yours is src.yours-04-2/needs_old.c' \
        'Yours is src.yours-04-2/my offer é.c' 'Yours is src.yours-04-2/render_pass.c'
    diff -r before mine/src.yours-04-2
    grep -q $'GLFW_KEY_Q.*\r$' mine/src/window.c
    make -s -j2 -C mine
}

@test "a move from format 1 that is killed at any rename can be run again, with the same result" {
    tar -xzf "$ROOT/tests/fixtures/stored/format-1.tar.gz"
    survives_kills mine 3 15
}

# names_exist LAB COURSE STAGE: each word in its hints that looks like a name is in that program.
names_exist() {
    # shellcheck disable=SC2046
    (cd "$2" && cat $(sh -c '. ./$(ls -d tools/scripts scripts 2>/dev/null)/lib.sh && stage_files "$0"' "$3") common/*.h shaders/*.frag) | grep -oE '\w+' >known
    { echo main && awk '/^[a-z]+:/ { hint = /^(hint|trap):/ } hint' "$1" | grep -oE '\b[a-z]+(_[a-z]+)+\b'; } | all_in known
}

@test "in either format, a hint names nothing that the program lacks" {
    for lab in "$ROOT"/labs/*.lab "$ROOT"/labs/hunts/*.lab; do
        older=$ROOT/tools/lab/format-1/${lab#"$ROOT"/labs/}
        [ -f "$older" ] || older=$lab
        stage=$(lib stage_name "$(sed -n 's/^stage: //p' "$lab")")
        names_exist "$lab" "$ROOT" "$stage"
        ((10#${stage%%_*} > 8)) || names_exist "$older" "$OLD" "$stage" # format 1 ended at lab 08
    done
    run -1 names_exist "$ROOT/labs/08_resize.lab" "$OLD" 08_resize
}

@test "format 1 gets its own hints, with or without its workspace.txt" {
    old_course hunt HUNT=freeze DIR="$PWD/mine"
    rm -r mine/.lab # so that all the hints are shown at once
    run -0 course hint DIR="$PWD/mine" TIMEOUT=2
    says 'from frame_acquire'
    old_course lab STAGE=6 DIR="$PWD/bare"
    rm -r bare/.lab bare/workspace.txt
    run -0 course hint STAGE=6 DIR="$PWD/bare"
    says 'TODO 06.1 .* src/frame.c' 'renderer->frames'
}

@test "each lab keeps the items and points of the first release, and loses none of its cases" {
    items() { grep -E '^(item|points):' "$1" | paste - - | sort; }
    cases() { awk '/^item:/ { item = $0 } /^cases:/ { for (i = 2; i <= NF; i++) print item, $i }' "$1"; }
    for old in "$OLD"/labs/*.lab "$OLD"/labs/hunts/*.lab; do
        for lab in "$ROOT"/{labs,tools/lab/format-1}/"${old#"$OLD"/labs/}"; do
            [[ -f $lab || $lab != */format-1/* ]] || continue
            diff <(items "$old") <(items "$lab")
            cases "$lab" >now
            cases "$old" | grep -v out-of-memory | all_in now # every-result has taken its place
        done
    done
}

@test "format 1 is not marked on what its text did not ask for" {
    run -1 grep -E '^cases:.* (no-formats|swapchain-refused|surface-always-lost)' "$ROOT"/tools/lab/format-1/*.lab
}
