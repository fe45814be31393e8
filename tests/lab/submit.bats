#!/usr/bin/env bats
# make submit, in each kind of workspace.

load ../support/helpers

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    course handout STAGE=1 OUT="$PWD/handout.zip"
    unzip -q handout.zip
    make -s -C lab-01_window submit >first.txt
}

# workspace STAGE: makes "my lab é" that lab's, and goes there.
workspace() {
    course lab STAGE="$1" DIR="$PWD/my lab é" >/dev/null
    cd 'my lab é' || return
}

packed() {
    unzip -Z1 submission.zip | LC_ALL=C sort | tr '\n' ' '
}

as_macos() {
    mkdir "$BATS_TEST_TMPDIR/mac"
    printf '#!/bin/sh\necho Darwin\n' >"$BATS_TEST_TMPDIR/mac/uname"
    chmod +x "$BATS_TEST_TMPDIR/mac/uname"
    PATH=$BATS_TEST_TMPDIR/mac:$PATH
}

@test "a hand-out packs its sources, and says which TODOs are open" {
    cd "$BATS_FILE_TMPDIR/lab-01_window"
    [ "$(packed)" = 'src/main.c src/window.c src/window.h workspace.txt ' ]
    run -0 cat ../first.txt
    says 'Packed for 01_window' 'src/window.h \(unchanged\)' 'Wrote submission.zip' \
        "Still open: TODO 01.3, at src/main.c:$(grep -n 'FATAL("TODO 01.3' src/main.c | cut -d: -f1) "
    [ "$(grep -c 'Still open' ../first.txt)" = 4 ]
}

@test "just what is marked goes in, and the zip gets the workspace's mark" {
    workspace 1
    do_lab .
    mkdir src/more build
    echo 'int zero(void) { return 0; }' >'src/more/zéro.c'
    edit src/main.c '1s/.*/int zero(void);/; s/return EXIT_SUCCESS/return zero()/'
    edit src/window.c s/GLFW_KEY_ESCAPE/GLFW_KEY_Q/
    iconv -t UTF-16 src/window.h >saved && mv saved src/window.h
    echo rubbish | tee src/{notes.txt,main.o,main.c~,._main.c,'window - Copy.c'} build/main.c triangle
    before=$(digest src)
    run -0 make -s submit
    says 'src/more/zéro.c' 'window - Copy.c'
    never_says 'Still open'
    [[ $(packed) == 'src/main.c src/more/z'*'ro.c src/window.c src/window.h workspace.txt ' ]]
    [ "$(digest src)" = "$before" ]

    run -2 make -s grade
    total=$(grep -x 'Total: [1-9]/10' <<<"$output")
    run -2 course grade DIR="$PWD/submission.zip"
    says "$total"
}

@test "shaders go in as GLSL" {
    workspace 7
    make -s submit
    [[ $(packed) == 'shaders/triangle.frag shaders/triangle.vert src/'* ]]
    unzip -p submission.zip shaders/triangle.vert | cmp - shaders/triangle.vert
}

@test "an earlier submit's zip is replaced, and any other is kept" {
    workspace 1
    echo first >submission.zip
    run -0 make -s submit
    says 'now submission-yours-1.zip'
    echo '// later' >>src/main.c
    run -0 make -s submit
    never_says yours
    unzip -p submission.zip src/main.c | cmp - src/main.c

    zip -q submission.zip TASK.md
    make -s submit
    unzip -p submission-yours-2.zip TASK.md | cmp - TASK.md
    [ "$(cat submission-yours-1.zip)" = first ]

    cp submission.zip ../good.zip
    head -c 2000000 /dev/zero | tr '\0' ' ' >>src/main.c
    run -2 make -s submit
    says 'nothing was packed' 'src/main.c is larger'
    cmp submission.zip ../good.zip
}

@test "a workspace of format 1 packs its own files, once it has today's commands" {
    tar -xzf "$ROOT/tests/fixtures/stored/format-1.tar.gz"
    mv mine 'my lab é'
    workspace 2
    make -s submit
    [ "$(packed)" = "$(printf '%s\n' src/* workspace.txt | LC_ALL=C sort | tr '\n' ' ')" ]
    run -0 course grade DIR="$PWD/submission.zip"
    says 02_instance 'Total: 10/10'
}

@test "without the checker whole folders go in, and get the same mark" {
    workspace 1
    export XDG_CACHE_HOME=$BATS_TEST_TMPDIR/cache
    linux=$PATH
    as_macos
    run -0 make -s submit
    says 'whole folders' 'src/window.c' 'Still open: TODO 01.3, at src/main.c:[0-9]+ '
    do_lab .
    echo rubbish | tee src/{main.o,.DS_Store,'window - Copy.c'}
    make -s submit
    [ "$(packed)" = 'src/main.c src/window - Copy.c src/window.c src/window.h workspace.txt ' ]
    [ "$(find ../cache -name 'triangle-*' -type f)" = "$(echo ../cache/vulkan-triangle/portable-*/triangle-lab)" ]
    PATH=$linux run -0 course grade DIR="$PWD/submission.zip"
    says 'Total: 10/10'

    PATH=$BATS_TEST_TMPDIR/mac:$(without zip) run -2 make -s submit
    says 'pacman -S zip' 'into a zip yourself'
}

@test "the zip of an instructor's own lab still says whose lab it is" {
    printf '%s\n' 'title: Quiz' 'stage: 1' 'item: Esc' 'points: 7' 'cases: escape' 'todo: window.c on_key' '  Close it.' \
        'hint: Set the flag.' >quiz.lab
    workspace "$PWD/quiz.lab"
    run -0 make -s submit
    [ "$(grep -c 'Still open' <<<"$output")" = 1 ]
    unzip -p submission.zip workspace.txt | grep -x 'own: quiz.lab'
}

@test "a file of the student's in common/ is named as not packed" {
    workspace 1
    echo 'enum { MINE };' >common/mine.h
    run -0 make -s submit
    says 'Not packed: common/mine.h'
    never_says 'Not packed: common/log'
}
