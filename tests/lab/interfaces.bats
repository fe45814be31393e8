#!/usr/bin/env bats
# Each earlier release, built and run beside today's: what a script relies on, and what was handed out.

load ../support/helpers

RELEASES='2ea874e 465e31f'

setup_file() {
    for release in $RELEASES; do
        unpack_release "$release"
        old "$release" -j2 tools "${QUICK[@]}" WARNINGS=
    done
}

# old RELEASE MAKE_ARGUMENTS...
old() {
    make -s -C "$BATS_FILE_TMPDIR/$1" BUILD=build "${@:2}" >/dev/null
}

# finish RELEASE STAGE WORKSPACE: with that release's solution, and a line of the student's.
finish() {
    old "$1" export STAGE="$2" DIR="$PWD/solved"
    cp solved/src/* "$3/src/"
    rm -r solved
    echo '// mine' >>"$3/src/window.c"
}

# points_in FOLDER: what its logs give and take. How they explain it may change.
points_in() { (cd "$1" && grep -E '^(In TODO|Total:| ?[0-9]+/[0-9]+ )' -- *); }

targets() { make -C "$1" -pq FORCE | sed -n 's/^\.PHONY: //p' | tr ' ' '\n'; }
variables() { make -C "$1" -pq FORCE | sed -nE 's/^(USER|GRADEBOOK)_TEXT := //p' | tr ' ' '\n'; }
words_of_help() { "$1" --help 2>&1 | grep -oE -- '--[a-z-]+|triangle-lab [a-z]+'; }
columns() { head -n 1 "$1/marks.csv" | tr -s ',\r' '\n'; }
keys() { jq -r 'paths | map(strings) | join(".")' "$1"; }

@test "every target, variable, flag and case is still there" {
    for release in $RELEASES; do
        targets "$BATS_FILE_TMPDIR/$release" | all_in <(targets "$ROOT")
        variables "$BATS_FILE_TMPDIR/$release" | all_in <(variables "$ROOT")
        for program in triangle-check triangle-lab; do
            words_of_help "$BATS_FILE_TMPDIR/$release/build/bin/$program" | all_in <(words_of_help $program)
        done
        "$BATS_FILE_TMPDIR/$release/build/bin/triangle-check" --list | cut -d ' ' -f 1 |
            all_in <(triangle-check --list | cut -d ' ' -f 1)
    done
}

@test "result files keep their fields, and exit codes their meaning" {
    mutant 8 frames.c 's/drawn\[frame->image\]/drawn[frame->slot]/'
    old 465e31f export STAGE=2 DIR="$PWD/class/ada"
    edit class/ada/src/instance.c '/info->flags |=/d'
    results() {
        run -1 "$2/triangle-check" --only plain,semaphore-reuse --json "$1-check.json" -- ./mutant
        run -2 "$2/triangle-check" --only nothing -- ./mutant
        run -1 "$2/triangle-lab" grade --course "$3" --lab 02_instance --json "$1-marks.json" class/ada
        run -0 "$2/triangle-lab" class --course "$3" --lab 02_instance --out "$1" class
    }
    results today "$BUILT/bin" "$ROOT"
    for release in $RELEASES; do
        results "$release" "$BATS_FILE_TMPDIR/$release/build/bin" "$BATS_FILE_TMPDIR/$release"
        for file in check marks; do keys "$release-$file.json" | all_in <(keys today-$file.json); done
        columns "$release" | all_in <(columns today)
    done
    diff <(jq 'del(.. | .output?)' 465e31f-marks.json) <(jq 'del(.. | .output?)' today-marks.json)
    diff -r -x .cache -x .marker -x logs 465e31f today
    diff <(points_in 465e31f/logs) <(points_in today/logs)
}

@test "a hand-out is marked by its own Gradescope zip and by today's, and moves on with its code" {
    course gradescope STAGE=2 OUT="$PWD/today.zip"
    unzip -q today.zip -d today
    ln -s "$BUILT" today/course/build
    for release in $RELEASES; do
        old "$release" handout STAGE=2 OUT="$PWD/handout.zip"
        old "$release" gradescope STAGE=2 OUT="$PWD/$release.zip"
        unzip -q handout.zip
        unzip -q "$release.zip" -d "$release"
        ln -s "$BATS_FILE_TMPDIR/$release/build" "$release/course/build"
        mv lab-02_instance submission
        finish "$release" 2 submission
        course submit DIR="$PWD/submission"
        run -0 course grade DIR="$PWD/submission/submission.zip"
        for grader in "$release" today; do
            ln -sfn "$grader" source
            AUTOGRADER=$PWD source/run_autograder
            jq -e '.score == 10' results/results.json
        done

        course lab STAGE=3 DIR="$PWD/submission"
        grep -rx '// mine' submission/src*
        do_lab submission
        make -s -j2 -C submission
        run -0 course grade DIR="$PWD/submission"
        rm -r submission handout.zip
    done
}

@test "a hand-out of 465e31f works by itself before and after today's tools replace its own" {
    old 465e31f handout STAGE=1 OUT="$PWD/handout.zip"
    unzip -q handout.zip
    mv lab-01_window mine
    finish 465e31f 1 mine
    echo '# my own rule' >>mine/GNUmakefile
    make -s -C mine submit
    run -0 triangle-lab grade --course mine/.lab/course mine
    before=$(digest mine/src)

    course lab STAGE=1 DIR="$PWD/mine"
    [ "$(digest mine/src)" = "$before" ]
    grep -x '# my own rule' mine/GNUmakefile
    [ ! -e mine/.lab/course/checker ]
    grep -x 'format: 2' mine/workspace.txt # so the Gradescope zip of that release still marks it
    run -0 make -s -C mine grade submit compare
    says 'Total: 10/10' 'Wrote submission.zip' 'The same in both'
    never_says 'submission-yours'
}

@test "make grade still takes a workspace's .lab/reference, as 465e31f's manual has it" {
    course lab STAGE=1 DIR="$PWD/my lab"
    run -0 course grade STAGE=1 DIR="$PWD/my lab/.lab/reference"
    says 'Total: 10/10'
    course handout STAGE=1 OUT="$PWD/handout.zip"
    unzip -q handout.zip
    run -2 course grade STAGE=1 DIR="$PWD/lab-01_window/.lab/reference"
    says 'there is no folder or file'
}

@test "an instructor's lab file, and a workspace that 465e31f made from it, are marked as they were" {
    for lab in "$BATS_FILE_TMPDIR"/465e31f/labs/*.lab; do triangle-lab vet --course "$ROOT" "$lab"; done
    printf '%s\n' 'title: Quiz' 'stage: 1' 'item: Waits' 'points: 5' 'cases: event-loop' 'todo: main.c wait_until_closed' \
        'hint: Loop.' 'item: Esc' 'points: 7' 'cases: escape' 'todo: window.c on_key' '  Close it.' 'hint: Flag.' >quiz.lab
    old 465e31f lab LAB="$PWD/quiz.lab" DIR="$PWD/mine" "${QUICK[@]}" WARNINGS=
    cp mine/.lab/reference/src/main.c mine/src/
    run -2 course grade LAB="$PWD/quiz.lab" DIR="$PWD/mine"
    says 'Total: 5/12'
    course lab LAB="$PWD/quiz.lab" DIR="$PWD/mine"
    run -0 course lab STAGE=2 DIR="$PWD/mine"
    says 'Still open .*: TODO 01.2 02_instance'
    grep 'TODO 01.2: write on_key' mine/src/window.c
}

@test "today's move gives what that of 465e31f gave, and finishes one that was killed there" {
    old 465e31f lab STAGE=7 DIR="$PWD/theirs"
    do_lab theirs
    edit theirs/src/main.c 's/0.016f/0.03f/; s/$/\r/'
    echo '// in the way' | tee theirs/src/recreate.c >theirs/src/canvas.c
    for copy in ours cut same; do cp -R theirs $copy; done
    mkdir killer
    printf '#!/bin/sh\ncase $* in */cut/.lab/base/src/main.c) kill -9 $PPID && exit 1 ;; esac\nexec /bin/mv "$@"\n' >killer/mv
    chmod +x killer/mv
    PATH=$PWD/killer:$PATH run -2 old 465e31f lab STAGE=8 DIR="$PWD/cut"
    old 465e31f lab STAGE=8 DIR="$PWD/theirs"
    for copy in ours cut; do
        course lab STAGE=8 DIR="$PWD/$copy"
        make -s -j2 -C $copy
        grep -q '0.03f' $copy/src/main.c
        grep -q 'in the way' $copy/.lab/before/07/src/canvas.c
        grep -qs 'in the way' $copy/{.lab/before/07/,}src/recreate.c*
    done
    course lab LAB="$BATS_FILE_TMPDIR/465e31f/labs/08_resize.lab" DIR="$PWD/same" # which has the same lessons
    for kept in theirs/src/*.yours-07; do cmp "$kept" "same/.lab/before/07/src/$(basename "$kept" .yours-07)"; done
    diff -r -x '*.yours-07' theirs/src same/src
}

@test "a move from format 1 that was killed in 465e31f is finished" {
    mkdir killer
    printf '#!/bin/sh\ncase $1 in */migration/$STOP_AT) kill -9 $PPID && exit 1 ;; esac\nexec /bin/mv "$@"\n' >killer/mv
    chmod +x killer/mv
    for folder in src base; do
        tar -xzf "$ROOT/tests/fixtures/stored/format-1.tar.gz"
        before=$(digest mine/src)
        STOP_AT=$folder PATH=$PWD/killer:$PATH run -2 old 465e31f lab STAGE=3 DIR="$PWD/mine"
        course lab STAGE=3 DIR="$PWD/mine"
        [ "$(digest mine/src.yours-02)" = "$before" ]
        grep -q 'Lab 03' mine/TASK.md
        do_lab mine
        run -0 course grade DIR="$PWD/mine"
        rm -r mine
    done
}

@test "a class may mix editions, and a faulty submission has the partial mark that 465e31f gave it" {
    old 465e31f lab STAGE=6 DIR="$PWD/class/recorded"
    do_lab class/recorded
    edit class/recorded/src/frames.c 's/drawn\[image\]/drawn[frame]/'
    mkdir class/{bare,lone}
    cp -R class/recorded/src class/bare/
    cp class/recorded/src/frames.c class/lone/
    "$BATS_FILE_TMPDIR/465e31f/build/bin/triangle-lab" class --course "$BATS_FILE_TMPDIR/465e31f" --lab 06_main_loop --out first class
    grep -q 'frames_draw' first/logs/*bare.log

    old 2ea874e export STAGE=6 DIR="$PWD/class/zz-first"
    solution 6 class/zz-today
    triangle-lab class --course "$ROOT" --lab 06_main_loop --out second class
    diff <(cut -d , -f 1-3 first/marks.csv) <(head -n 4 second/marks.csv | cut -d , -f 1-3)
    rm second/logs/*zz-*
    diff <(points_in first/logs) <(points_in second/logs)
    [ "$(grep -cE '^"?zz-[a-z]+"?,([0-9]+),\1,' second/marks.csv)" = 2 ]
}

@test "a score typed into an earlier release's marks.csv outlasts today's run" {
    for release in $RELEASES; do
        for name in ada bo; do old "$release" export STAGE=1 DIR="$PWD/class-$release/$name"; done
        old "$release" grade-class STAGE=1 DIR="$PWD/class-$release" OUT="$PWD/$release"
        edit "$release/marks.csv" '/bo/s/,10,10,/,7,10,/'
        course grade-class STAGE=1 DIR="$PWD/class-$release" OUT="$PWD/$release"
        [ "$(cut -d , -f 1-4 "$release/marks.csv" | tail -n +2 | xargs)" = 'ada,10,10, bo,7,10,given by hand' ]
    done
}
