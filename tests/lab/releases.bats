#!/usr/bin/env bats
# Lessons and workspaces from an earlier release still work. interfaces.bats has its tools and hand-outs.

load ../support/helpers

setup_file() {
    export OLD=$BATS_FILE_TMPDIR/2ea874e
    unpack_release 2ea874e
    unpack_release 465e31f
    export SECOND=$BATS_FILE_TMPDIR/465e31f EDITION=$BATS_FILE_TMPDIR/edition
    for edition in 1 2; do
        mkdir "$EDITION$edition"
        tar -xzf "$ROOT/tools/lab/editions/$edition.tar.gz" -C "$EDITION$edition"
    done
}

old_course() {
    make -s -C "$OLD" "$@" >/dev/null
}

second_course() {
    OLD=$SECOND old_course "$@"
}

# is_kept FOLDER NN: each file in it that is not as it was handed out is still in mine/, or kept from lab NN.
is_kept() {
    local file
    for file in "$1"/*; do
        cmp -s "$file" "handed-out/${file##*/}" || cmp -s "$file" "mine/src/${file##*/}" ||
            cmp "$file" "mine/.lab/before/$2/src/${file##*/}"
    done
}

# remember: mine/src as it is, and as it was handed out.
remember() {
    rm -rf before handed-out
    cp -R mine/src before
    cp -R mine/.lab/base/src handed-out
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
    remember
    run -0 course grade DIR="$PWD/mine"
    says '02_instance' 'Total: 10/10'
    run -0 lab 3
    says 'another edition' 'src/main.c: merged' 'kept as .lab/before/02/src/instance.c' 'replaces: .*create_handle'
    is_kept before 02
    grep -q 'a note of my own' mine/src/main.c
    grep -qx 'format: 4' mine/workspace.txt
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
        remember
        lab $((stage + 1))
        is_kept before "0$stage"
        run -0 make -s -j2 -C mine
        [ -z "$output" ]
        run -1 triangle-check --stage $((stage + 1)) --only plain -- mine/triangle
        says "TODO 0$((stage + 1)).1"
        rm -r mine
    done
}

@test "each lab of 465e31f, solved, gets full marks, and moves on with its code to one that works" {
    live=([1]='start_glfw on_key' 'add_validation instance_create' 'glfwCreateWindowSurface device_create rank_gpu'
        'swapchain_create choose_extent' render_pass_create frames_create 'create_stage pipeline_create pipeline_draw'
        'on_resize replace_surface' 'on_key transform_push')
    for stage in 1 2 3 4 5 6 7 8 9; do
        second_course lab STAGE=$stage DIR="$PWD/mine"
        do_lab mine
        run -0 course grade DIR="$PWD/mine" TIMEOUT=10
        remember
        lab $((stage + 1))
        grep -qx "format: $((stage == 6 || stage == 8 ? 5 : 4))" mine/workspace.txt
        is_kept before "0$stage"
        for name in ${live[stage]}; do grep -rq "my own $name" mine/src; done
        run -0 make -s -j2 -C mine
        [ -z "$output" ]
        do_lab mine
        run -0 course grade DIR="$PWD/mine" TIMEOUT=10
        rm -r mine
    done
}

@test "a function whose contract has changed gives way, though it would compile, and the rest goes on" {
    second_course lab STAGE=4 DIR="$PWD/mine"
    for stage in 5 6; do
        do_lab mine
        second_course lab STAGE=$stage DIR="$PWD/mine"
    done
    do_lab mine
    edit mine/src/main.c 's/"06_main_loop"/"Mine"/; s/0.016f/0.03f/'
    edit mine/src/swapchain.c 's|// my own choose_extent|say();|; 0,/^static/s//static void say(void) {}\n\n&/; s/$/\r/'

    # Renewed, it keeps its lessons, and can move on without the course.
    before=$(digest mine/src)
    lab 6
    [ "$(digest mine/src)" = "$before" ]
    grep -qx 'format: 2' mine/workspace.txt
    run -0 make -s -C mine next
    says 'replaces: frames_draw, swapchain_create, swapchain_destroy\.' 'window title'
    grep -q 'say();' mine/src/swapchain.c
    run -1 grep -v $'\r$' mine/src/swapchain.c

    for stage in 8 9 10; do
        do_lab mine
        lab $stage
    done
    do_lab mine
    run -0 course grade DIR="$PWD/mine" TIMEOUT=10
    for own in '"Mine"' 0.03f 'say();' 'my own create_views' 'my own pipeline_draw'; do grep -rqF "$own" mine/src; done
}

@test "a TODO that is open stays open in the new edition, under its new number" {
    second_course lab STAGE=2 DIR="$PWD/mine"
    run -0 lab 3
    says 'Still open .*: TODO 02.1 02.2 02.5 02.6 03_device'
    do_lab mine
    run -0 course grade DIR="$PWD/mine" TIMEOUT=10
}

@test "sources of another edition than their record's are marked as what they are, and a mixture is not" {
    second_course lab STAGE=6 DIR="$PWD/mine"
    solution 6 today
    edit today/src/frames.c '/VK_FENCE_CREATE_SIGNALED_BIT/d'
    cp today/src/* mine/src/
    marked 1 6 today
    total=$(grep Total <<<"$output")
    marked 1 6 mine
    says "$total" 'TODO 06.1, frames_create' 'sources are of edition 3'
    rm -r mine today

    second_course lab STAGE=8 DIR="$PWD/mine"
    solution 8 today
    edit today/src/frames.c '/VK_FENCE_CREATE_SIGNALED_BIT/d'
    cp today/src/* mine/src/
    marked 2 8 mine
    says 'mixes the files of two editions'
}

@test "an instructor's file for older lessons makes workspaces and zips of those, and marks them" {
    cp "$SECOND/labs/08_resize.lab" old.lab
    lab 7
    do_lab mine
    course lab LAB="$PWD/old.lab" DIR="$PWD/mine"
    grep -qx 'format: 3' mine/workspace.txt
    grep -q 'my own pipeline_draw' mine/src/pipeline.c
    grep -q 'TODO 08.1: write recreate_watch' mine/src/recreate.c
    do_lab mine
    run -0 course grade LAB="$PWD/old.lab" DIR="$PWD/mine" TIMEOUT=10

    course handout LAB="$PWD/old.lab" OUT="$PWD/handout.zip"
    unzip -q handout.zip
    grep -q recreate_if_stale lab-old/docs/08_resize.md
    course gradescope LAB="$PWD/old.lab" OUT="$PWD/grader.zip"
    unzip -q grader.zip
    solution 8 today
    for course in "$ROOT --lab old.lab" 'course --lab 08_resize'; do
        run -2 triangle-lab grade --course "${course% --lab *}" --lab "${course##* }" today
        says 'edition 3 of the lessons, which "old.lab" does not fit'
    done
}

# given_shaders STAGE: ./mine, as labs 07 and 09 were handed out in format 4, and their file as ./old.lab.
given_shaders() {
    copy_course before
    awk '/^[a-z]+:/ && !/^share:/ { skip = /^todo: .*\.(vert|frag) / } !skip' "$ROOT/labs/$1"_*.lab >old.lab
    cp old.lab before/labs/"$1"_*.lab
    triangle-lab workspace --course before --lab "$(lib stage_name "$1")" mine
    rm -r before
    grep -qx 'format: 4' mine/workspace.txt
}

@test "a workspace whose shaders came written keeps them, and earns nothing for them" {
    for stage in 07 09; do
        given_shaders $stage
        marked 1 $stage mine
        says 'Total: 0/10'
        before=$(digest mine/src && digest mine/shaders)
        for named in STAGE=$stage LAB="$PWD/old.lab"; do
            course lab "$named" DIR="$PWD/mine"
            [ "$(digest mine/src && digest mine/shaders)" = "$before" ]
            grep -qx 'format: 4' mine/workspace.txt
        done
        do_lab mine
        run -0 course grade LAB="$PWD/old.lab" DIR="$PWD/mine" TIMEOUT=10
        rm -r mine
    done

    given_shaders 07
    do_lab mine 'pipeline_create|create_module'
    marked 1 7 mine
    says 'Not written yet: TODO 07.3 ' 'Total: 7/10'
    do_lab mine
    marked 0 7 mine/src/pipeline.c
    says 'whose shaders came written'
    run -0 lab 8
    never_says 'Still open'
    cmp mine/shaders/triangle.frag "$ROOT/shaders/triangle.frag"
}

@test "a released lab 07, whose shaders were no task, loses nothing for play with them" {
    second_course lab STAGE=7 DIR="$PWD/mine"
    second_course export STAGE=7 DIR="$PWD/finished"
    cp finished/src/pipeline.c mine/src/
    solution 7 today
    for work in mine today; do
        edit $work/shaders/triangle.vert 's/0.0, 1.0);/0.0, 2.0);/'
        edit $work/shaders/triangle.frag 's/color, 1.0)/color, 0.5).bgra/'
    done
    marked 0 7 mine
    says 'Total: 10/10'
    marked 1 7 today
    says 'In TODO 07.4.* a w of 2' 'In TODO 07.5'
}

@test "a hand-out holds no other edition" {
    course handout STAGE=8 OUT="$PWD/handout.zip"
    unzip -q handout.zip
    { find lab-08_resize -type f ! -name packed.tar.gz && tar -tzf lab-08_resize/.lab/course/packed.tar.gz; } >files
    grep -q kit/starter/ files
    run -1 grep -E '\.gz$|editions/|kit/reference|^rest/' files
}

@test "an edition is frozen to the same bytes again" {
    sh "$ROOT/tools/lab/scripts/freeze.sh" "${EDITION}2" again.tar.gz
    cmp <(gzip -d <again.tar.gz) <(gzip -d <"$ROOT/tools/lab/editions/2.tar.gz")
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
    remember
    run -0 lab 5
    says 'window.c: merged. Your code is still in it' 'now .lab/before/04/src/needs_old.c' \
        'now .lab/before/04/src/my offer é.c' 'kept as .lab/before/04/src/render_pass.c'
    is_kept before 04
    cmp before/twice.c mine/src/twice.c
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
    (cd "$2" && cat $(sh -c '. ./$(ls -d tools/scripts scripts 2>/dev/null)/lib.sh && stage_files "$0"' "$3") common/*.h shaders/*.{vert,frag}) | grep -oE '\w+' >known
    { echo main && awk '/^[a-z-]+:/ { hint = /^((todo-)?hint|trap):/ } hint' "$1" | grep -oE '\b[a-z]+(_[a-z]+)+\b'; } | all_in known
}

@test "in each edition, a hint names nothing that the program lacks" {
    for pair in "$ROOT:$ROOT" "${EDITION}1:$OLD" "${EDITION}2:$SECOND"; do
        for lab in "${pair%:*}"/labs/*.lab "${pair%:*}"/labs/hunts/*.lab; do
            names_exist "$lab" "${pair#*:}" "$(lib stage_name "$(sed -n 's/^stage: //p' "$lab")")"
        done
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
        for lab in {"$ROOT","$EDITION"{1,2}}/"${old#"$OLD"/}"; do
            diff <(items "$old") <(items "$lab")
            cases "$lab" >now
            cases "$old" | grep -v out-of-memory | all_in now # every-result has taken its place
        done
    done
}

@test "format 1 is not marked on what its text did not ask for" {
    run -1 grep -E '^cases:.* (no-formats|swapchain-refused|surface-always-lost)' "${EDITION}1"/labs/*.lab
}
