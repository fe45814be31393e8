#!/usr/bin/env bats
# The loop of saving a file and seeing its verdicts.

load ../support/helpers

start_watching() {
    setsid triangle-lab watch --course "$ROOT" --lab "$1" "${@:2}" work >said 2>&1 3>&- &
    watcher=$!
}

teardown() {
    [ -z "${watcher:-}" ] || kill -- -"$watcher" 2>/dev/null || true
}

has_marked() {
    (($(grep -c '^Watching' said) >= $1))
}

# The verdicts since it last began to check.
latest() {
    awk '/^Checking/ { text = "" } /^(pass|FAIL) / { text = text $1 " " $2 "\n" } END { printf "%s", text }' said
}

@test "what failed last time runs first, each verdict comes before the marks, and only what changed is compiled" {
    solution 2 work
    cp work/src/instance.c right.c
    edit work/src/instance.c '/\.flags = portability/d'
    printf '#!/bin/sh\necho "$*" >>%s/compiled\nexec cc "$@"\n' "$PWD" >counting
    chmod +x counting
    CC=$PWD/counting start_watching 02_instance --jobs 1
    eventually has_marked 1
    [ "$(latest | head -n 1)" = 'pass plain' ]
    grep -A 99 '^FAIL  portability' said | grep 'Total: 9/10'

    : >compiled
    mv right.c work/src/instance.c
    eventually has_marked 2
    [ "$(latest | head -n 1)" = 'pass portability' ]
    tail -n 2 said | grep 'Total: 10/10'
    [ "$(grep -o -- '-c [^ ]*' compiled)" = '-c src/instance.c' ]

    # A header counts, and so does a file that is gone.
    echo '#error in the header' >>work/src/instance.h
    eventually has_marked 3
    grep 'does not compile: .*in the header' said
    sed -i '$d' work/src/instance.h
    rm work/src/window.c
    eventually grep -q 'Taken from the starter: window.c' said
}

@test "a save abandons the run that is under way, and stopping leaves nothing behind" {
    solution 1 work
    cp work/src/window.c right.c
    edit work/src/window.c 's/GLFW_KEY_ESCAPE/GLFW_KEY_Q/'
    start_watching 01_window --timeout 3600
    eventually grep -q '^pass  plain' said
    cp right.c work/src/window.c
    eventually has_marked 1
    [ "$(grep Total: said)" = 'Total: 10/10' ]

    kill -TERM "$watcher"
    eventually is_gone "$watcher"
    [ -z "$(ls -A "$TMPDIR")" ]
}

@test "the build for a single case touches no folder but its own" {
    solution 1 work
    mkdir -p out/marked/src
    echo precious >out/marked/src/main.c
    run -2 triangle-lab build --course "$ROOT" --lab 01_window --out out work
    says 'has other files in it'
    [ "$(cat out/marked/src/main.c)" = precious ]
}

@test "a build that a save cuts short leaves no half-written object" {
    solution 1 work
    printf 'main.o:\n\t: >$@; sleep 20\n' >work/slow.mk
    start_watching 01_window --then 'make -f slow.mk; true'
    eventually test -e work/main.o
    echo 'does not compile' >>work/src/main.c
    rm work/slow.mk
    eventually has_marked 1
    [ ! -e work/main.o ]
}
