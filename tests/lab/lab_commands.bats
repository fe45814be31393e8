#!/usr/bin/env bats
# Each command for labs, once, on the quickest lab. The long suites go into their corners.

load ../support/helpers

teardown() {
    [ -z "${watcher:-}" ] || kill -- -"$watcher" 2>/dev/null || true
}

@test "a student gets a lab, a hint and marks, hands it in, and moves on" {
    course lab STAGE=1 DIR="$PWD/mine"
    run -0 course hint DIR="$PWD/mine"
    says 'TODO 01.1' 'Hint 1 of'
    do_lab mine
    run -0 course grade DIR="$PWD/mine"
    says 'Total: 10/10'
    setsid make -s -C "$ROOT" watch DIR="$PWD/mine" >said 2>&1 3>&- &
    watcher=$!
    eventually grep -q 'Total: 10/10' said
    course submit DIR="$PWD/mine"
    unzip -p mine/submission.zip src/window.c | cmp - mine/src/window.c

    course next DIR="$PWD/mine"
    run -0 course progress DIR="$PWD/mine"
    says 'done 10/10 01 A window now - 02 An instance' 'Next: write TODO 02.1'
    grep -q 'my own on_key' mine/src/window.c
    grep -q 'FATAL("TODO 02.1' mine/src/instance.c
}

@test "a hunt has its fault, and a challenge its finished stage" {
    solution 8 whole
    course hunt HUNT=freeze DIR="$PWD/hunt"
    run -1 diff -r whole/src hunt/src
    course challenge NAME=letterbox DIR="$PWD/challenge"
    diff -r whole/src challenge/src
}

@test "an instructor hands a lab out, marks the class, and fills the gradebook" {
    course handout STAGE=1 OUT="$PWD/handout.zip"
    unzip -q handout.zip
    mkdir class
    cp handout.zip class/Bo_2_assignsubmission_file_lab.zip
    solution 1 lab-01_window
    zip -qr class/Ada_1_assignsubmission_file_lab.zip lab-01_window
    course grade-class STAGE=1 DIR="$PWD/class" OUT="$PWD/marks"
    printf 'Identifier,Grade,Maximum Grade\nParticipant 1,,10\nParticipant 2,,10\n' >book.csv
    course gradebook GRADEBOOK="$PWD/book.csv" OUT="$PWD/marks"
    [ "$(cut -d , -f 2 marks/upload-book.csv | xargs)" = 'Grade 10 0' ]

    course gradescope STAGE=1 OUT="$PWD/gradescope.zip"
    unzip -q gradescope.zip -d source
    ln -s "$BUILT" source/course/build
    mv lab-01_window submission
    AUTOGRADER=$PWD source/run_autograder
    jq -e '.score == 10' results/results.json
}

@test "a mutant loses points" {
    run -0 course mutants STAGE=1 ONLY='start_glfw: no !' TIMEOUT=10
    says '1 of the 1 \(100.0%\) that go against'
}
