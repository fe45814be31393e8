#!/usr/bin/env bats
# Whatever stops a command that changes a workspace, each file is the old one or the new one.
# Every rename is tried, and a seeded sample of the other calls. ONE_IN=1 tries them all.

load ../support/helpers
load trouble

# shown FOLDER: a checksum of each file outside its .lab. A zip has times in it, so it goes by its contents.
shown() {
    digest "$1" | grep -v '\.zip$'
    [ ! -e "$1/submission.zip" ] || unzip -p "$1/submission.zip" | cksum
}

# Each file of ./cut is that of ./before or of ./after, and none is gone that both have.
old_or_new() {
    { shown before && shown after; } >either
    shown cut | all_in either
    comm -12 <(cd before && find ./* | sort) <(cd after && find ./* | sort) | all_in <(cd cut && find ./*)
}

# survives_faults ONE_IN COMMAND...: it is given a copy of ./before.
survives_faults() {
    local fault n step
    cp -R before after
    "${@:2}" after >/dev/null
    RANDOM=23
    for fault in {error=ENOSPC,signal=KILL}:{rename,write} error=EIO:fsync error=ENOSPC:mkdir signal=KILL:unlink; do
        step=${ONE_IN:-$1}
        [[ $fault != *rename ]] || step=1
        for ((n = 1; ; n += 1 + RANDOM % (2 * step - 1))); do
            rm -rf cut "${TMPDIR:?}"/*
            cp -R before cut
            with_fault "${fault%:*}" "${fault#*:}" $n "${@:2}" cut || break
            echo "$fault $n"
            old_or_new
            "${@:2}" cut >/dev/null
            diff <(shown after) <(shown cut)
            diff -r -x submitted {after,cut}/.lab
        done
        ((n > 1))
    done
}

@test "a move" {
    course lab STAGE=1 DIR="$PWD/before"
    do_lab before
    edit before/src/main.c 's/"01_window"/"Mine"/'
    echo '// in the way' >before/src/instance.c
    survives_faults 40 triangle-lab workspace --course "$ROOT" --lab 02_instance
    grep '"Mine"' cut/src/main.c
}

@test "work that is done between an interrupted move and its end is not lost" {
    course lab STAGE=1 DIR="$PWD/before"
    do_lab before
    for ((n = 1; ; n++)); do
        rm -rf cut
        cp -R before cut
        with_fault signal=KILL rename $n triangle-lab next --course "$ROOT" cut
        [ ! -e cut/src/instance.c ] || break
    done
    echo '// in a file that was moved' >>cut/src/instance.c
    echo '// in one that was not' >>cut/src/main.c
    for command in grade hint submit progress; do
        run -2 make -s -C cut $command
        says 'move to another lab is not complete. "make next" finishes it'
    done
    run -2 course grade STAGE=1 DIR="$PWD/cut"
    never_says Total
    run -0 make -s -C cut next
    never_says 'already at'
    says 'saved during the move.* kept as .lab/before/meanwhile/src/main.c' '02_instance is ready'
    grep 'was moved' cut/src/instance.c
    grep 'was not' cut/.lab/before/meanwhile/src/main.c
}

@test "make next finishes a move that was stopped at its very end, and does not move twice" {
    course lab STAGE=1 DIR="$PWD/mine"
    course next DIR="$PWD/mine"
    mkdir mine/.lab/journal
    course next DIR="$PWD/mine"
    grep -x 'lab: 02_instance' mine/workspace.txt
    [ ! -e mine/.lab/journal ]
}

@test "make submit" {
    course lab STAGE=1 DIR="$PWD/before"
    course submit DIR="$PWD/before"
    do_lab before
    survives_faults 1 triangle-lab submit --course "$ROOT"
}

@test "a move with a temporary folder that is too small stops, and changes nothing" {
    course lab STAGE=7 DIR="$PWD/before"
    do_lab before
    edit before/src/main.c 's/"07_triangle"/"Mine"/'
    cp -R before after
    course next DIR="$PWD/after"
    mkdir small
    outcomes=''
    for size in 100k 500k {2000..6500..500}k 20m; do
        rm -rf cut
        cp -R before cut
        in_own_mounts "mount -t tmpfs -o size=$size none small && TMPDIR='$PWD/small' triangle-lab next --course '$ROOT' cut"
        outcomes+=$status
        if [ "$status" = 0 ]; then diff -r after cut; else says 'No space left' && diff -r before cut; fi
    done
    [[ $outcomes == 2*0 ]]
}

@test "a mark that cannot be noted is still given" {
    course lab STAGE=1 DIR="$PWD/mine"
    do_lab mine
    mkdir -p mine/.lab/marks/in-the-way
    run -0 course grade DIR="$PWD/mine"
    says 'Total: 10/10' 'cannot write .*marks'
}

@test "a move that is told to stop leaves no temporary folder" {
    course lab STAGE=1 DIR="$PWD/mine"
    with_fault signal=TERM rename 1 triangle-lab next --course mine/.lab/course mine
    grep -x 'lab: 01_window' mine/workspace.txt
    [ -z "$(ls -A "$TMPDIR")" ]
}
