#!/usr/bin/env bats
# Correct programs pass every case.

load ../support/helpers

@test "make check passes for every stage, with nothing skipped" {
    run -0 course check ARGS='--size 320x300' # quicker; labs.bats marks the default size
    [ "$(grep -c '^Cases: [1-9][0-9]* held, 0 failed, 0 skipped' <<<"$output")" = "$(lib all_stages | wc -l)" ]
}

@test "make check passes over the stages that lack a case, unless all do" {
    run -0 course check ONLY=resize ARGS='--size 320x300'
    says '^== 08_resize pass resize'
    run -2 course check ONLY=resise
    says resise
}

@test "make check with DIR checks that work, and not the course's own program" {
    course lab STAGE=2 DIR="$PWD/my work"
    for stage in 2 ''; do
        run -2 course check STAGE=$stage DIR="$PWD/my work" ONLY=plain
        says 'FAIL plain' 'TODO 02'
    done
    solution 2 right
    run -2 course check DIR="$PWD/right"
    says 'Give STAGE='
    run -0 course check STAGE=2 DIR="$PWD/right" ONLY=plain
    says '1 held'
}
