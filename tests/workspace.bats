#!/usr/bin/env bats
# Nothing that a student wrote is ever lost.

load helpers

lab() {
    course lab STAGE="$1" DIR="$PWD/${2:-mine}"
}

finished_lab() {
    lab "$1" >/dev/null
    cp mine/.lab/reference/src/* mine/src/
}

@test "some other folder, or a file, is left alone" {
    mkdir thesis
    echo precious >thesis/Makefile
    run -2 lab 1 thesis
    says 'not a lab workspace'
    [ "$(ls -A thesis)" = Makefile ]
    run -2 lab 1 thesis/Makefile
    says 'is a file'
    [ "$(cat thesis/Makefile)" = precious ]
}

@test "repeating the command, going back or starting a hunt changes nothing" {
    finished_lab 3
    echo '// mine' >>mine/src/device.c
    before=$(digest mine)
    run -0 lab 3
    run -2 lab 2
    says 'would undo your work'
    run -2 course hunt HUNT=flicker DIR="$PWD/mine"
    run -2 lab 9
    says 'has no lab'
    [ "$(digest mine)" = "$before" ]
}

@test "an edit is merged into a revised file, and CRLF is kept" {
    finished_lab 7
    edit mine/src/main.c 's/0.016f/0.03f/; s/$/\r/'
    echo 'int helper;' >mine/src/helper.c
    run -0 lab 8
    says 'src/main.c: merged'
    grep -q $'0.03f.*\r$' mine/src/main.c
    grep -q recreate_watch mine/src/main.c
    [ -f mine/src/helper.c ]
}

@test "a file that cannot be merged, or is in the way, is kept beside the new one" {
    finished_lab 3
    echo 'int main(void) { return mine; }' >mine/src/main.c
    echo '// my own chain' >mine/src/swapchain.c
    run -0 lab 4
    says 'main.c.yours-03' 'swapchain.c.yours-03'
    grep -q 'return mine' mine/src/main.c.yours-03
    grep -q 'my own chain' mine/src/swapchain.c.yours-03
    make -s -j2 -C mine
}

@test "a move that is killed at any rename can be run again, with the same result" {
    finished_lab 1
    edit mine/src/main.c '1a// merged'
    echo '// in the way' >mine/src/instance.c
    survives_kills mine 2 7
}

@test "workspace.txt is read however it was saved" {
    lab 1
    for saved in 'format: 2\rlab: 01_window\r' '\xef\xbb\xbfformat: 2 \t\r\nlab: 01_window  \r\n   \r\n'; do
        printf %b "$saved" >mine/workspace.txt
        run -0 course hint DIR="$PWD/mine"
        says 'TODO 01.1'
        run -0 lab 1
        says 'already at this lab'
    done
}

@test "a workspace of a later format is refused untouched" {
    lab 1
    edit mine/workspace.txt 's/format: 2/format: 3/'
    before=$(digest mine)
    run -2 lab 2
    says 'format 3'
    run -2 course grade DIR="$PWD/mine"
    says 'Update the course'
    [ "$(digest mine)" = "$before" ]
}

@test "a folder's name stays text" {
    name='a "b" $(touch x) `touch y` $HOME; é'
    lab 1 "$name"
    [ -f "$name/TASK.md" ]
    [ ! -e "$ROOT/x" ]
    [ ! -e "$ROOT/y" ]
}

@test "new words in a TODO cost a student none of the code that they put in its place" {
    course lab STAGE=2 DIR="$PWD/mine"
    sed -i 's|^    // Look up:|    // In older words:|' mine/src/instance.c mine/.lab/base/src/instance.c
    do_lab mine
    cp mine/src/instance.c written.c
    for stage in 2 3; do
        run -0 course lab STAGE=$stage DIR="$PWD/mine"
        cmp written.c mine/src/instance.c
    done
}
