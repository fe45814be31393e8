#!/usr/bin/env bats
# Correct programs pass every case.

load ../support/helpers

@test "make check passes for every stage, with nothing skipped" {
    run -0 course check ARGS='--size 320x300' # quicker; labs.bats marks the default size
    [ "$(grep -c '^Cases: [1-9][0-9]* held, 0 failed, 0 skipped' <<<"$output")" = "$(lib all_stages | wc -l)" ]
}
