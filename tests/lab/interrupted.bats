#!/usr/bin/env bats
# Whatever stops a command that changes a workspace, each file is the old one or the new one.
# Every rename is tried, and a seeded sample of the other calls. ONE_IN=1 tries them all.

load ../support/helpers
load trouble

# old_or_new: each file of ./cut that a student sees is that of ./before or of ./after, and none that both have is gone.
old_or_new() {
    { digest before && digest after; } >either
    digest cut | all_in either
    sort either | uniq -d | all_in <(digest cut)
}

# survives_faults COMMAND...: on ./before. Its last word is the workspace.
survives_faults() {
    local fault n step
    cp -R before after
    "$@" after >/dev/null
    RANDOM=23
    for fault in {error=ENOSPC,signal=KILL}:{rename,write} error=EIO:fsync error=ENOSPC:mkdir signal=KILL:unlink; do
        step=${ONE_IN:-${SAMPLE_OF_OTHERS:-40}}
        [[ $fault != *rename ]] || step=1
        for ((n = 1; ; n += 1 + RANDOM % (2 * step - 1))); do
            rm -rf cut "${TMPDIR:?}"/*
            cp -R before cut
            with_fault "${fault%:*}" "${fault#*:}" $n "$@" cut || break
            echo "$fault $n"
            old_or_new
            "$@" cut >/dev/null
            diff -r "${UNLIKE[@]}" after cut
        done
        [[ $fault == *unlink ]] || ((n > 1))
    done
}

@test "a move" {
    course lab STAGE=1 DIR="$PWD/before"
    do_lab before
    edit before/src/main.c 's/"01_window"/"Mine"/'
    echo '// in the way' >before/src/instance.c
    survives_faults triangle-lab workspace --course "$ROOT" --lab 02_instance
    grep '"Mine"' cut/src/main.c
}

@test "make submit" {
    course lab STAGE=1 DIR="$PWD/before"
    course submit DIR="$PWD/before"
    do_lab before
    UNLIKE=(-x 'submission-yours-*')
    SAMPLE_OF_OTHERS=1 survives_faults triangle-lab submit --course "$ROOT"
}

@test "a move with a temporary folder that is too small stops, and replaces none of the student's code" {
    course lab STAGE=7 DIR="$PWD/before"
    do_lab before
    edit before/src/main.c 's/"07_triangle"/"Mine"/'
    cp -R before after
    course next DIR="$PWD/after"
    mkdir small
    outcomes=''
    for size in 100k 500k {3400..5000..200}k 7m 9m 20m; do
        rm -rf cut
        cp -R before cut
        in_own_mounts "mount -t tmpfs -o size=$size none small && TMPDIR='$PWD/small' triangle-lab next --course '$ROOT' cut"
        outcomes+=$status
        old_or_new
        [ "$status" = 0 ] || { says 'No space left|could not|cannot be copied' && course next DIR="$PWD/cut"; }
        diff -r after cut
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
