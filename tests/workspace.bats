#!/usr/bin/env bats
# Nothing that a student wrote is ever lost.

load helpers

lab() {
    course lab STAGE="$1" DIR="$PWD/${2:-mine}"
}

digest() {
    (cd "$1" && find . -path ./.lab -prune -o -type f -exec cksum {} + | sort -k 3)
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
    echo '// mine' >>mine/src/gpu.c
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
    edit mine/src/window.c 's/GLFW_KEY_ESCAPE/GLFW_KEY_ESCAPE || key == GLFW_KEY_Q/; s/$/\r/'
    echo 'int helper;' >mine/src/helper.c
    run -0 lab 8
    says 'src/window.c: merged'
    grep -q $'GLFW_KEY_Q.*\r$' mine/src/window.c
    run -1 grep GLFW_RESIZABLE mine/src/window.c
    [ -f mine/src/helper.c ]
}

@test "a file that cannot be merged, or is in the way, is kept beside the new one" {
    finished_lab 3
    echo 'int main(void) { return mine; }' >mine/src/main.c
    echo '// my own offer' >mine/src/offer.c
    run -0 lab 4
    says 'main.c.yours-03' 'offer.c.yours-03'
    grep -q 'return mine' mine/src/main.c.yours-03
    grep -q 'my own offer' mine/src/offer.c.yours-03
    make -s -j2 -C mine
}

@test "a move that is killed at any rename can be run again, with the same result" {
    finished_lab 1
    edit mine/src/main.c '1a// merged'
    echo '// in the way' >mine/src/loader.c
    cp -R mine whole
    lab 2 whole

    mkdir killer
    cat >killer/mv <<'SCRIPT'
#!/bin/sh
case $* in */.lab/part*) echo >>"$TALLY" && [ "$(wc -l <"$TALLY")" = "$LIMIT" ] && kill -9 $PPID && exit 1 ;; esac
exec /bin/mv "$@"
SCRIPT
    chmod +x killer/mv
    for ((limit = 1; ; limit += 7)); do
        rm -rf cut tally
        cp -R mine cut
        if PATH=$PWD/killer:$PATH TALLY=$PWD/tally LIMIT=$limit lab 2 cut; then break; fi
        lab 2 cut
        diff <(digest whole) <(digest cut)
    done
    ((limit > 10))
}

@test "a stored workspace of format 1 is marked, and moves on with its code" {
    tar -xzf "$ROOT/tests/stored/format-1.tar.gz"
    run -0 course grade DIR="$PWD/mine"
    says '02_instance' 'Total: ([0-9]+)/\1'
    lab 3
    grep -q 'a note of my own' mine/src/main.c
    grep -q 'a note of my own' mine/src/instance.c
    make -s -j2 -C mine
}

@test "workspace.txt is read however it was saved" {
    lab 1
    for saved in 'format: 1\rlab: 01_window\r' '\xef\xbb\xbfformat: 1 \t\r\nlab: 01_window  \r\n   \r\n'; do
        printf %b "$saved" >mine/workspace.txt
        run -0 course hint DIR="$PWD/mine"
        says 'TODO 01.1'
        run -0 lab 1
        says 'already at this lab'
    done
}

@test "a workspace of a later format is refused untouched" {
    lab 1
    edit mine/workspace.txt 's/format: 1/format: 2/'
    before=$(digest mine)
    run -2 lab 2
    says 'format 2'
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
