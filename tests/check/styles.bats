#!/usr/bin/env bats
# Correct programs that are written as real engines are, and not as the course is. None may draw a
# failure from any case.

load ../support/helpers

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    for shader in "$ROOT"/tests/fixtures/styles/shaders/*; do
        sh "$ROOT/tools/scripts/spirv.sh" embed "$shader" "${shader##*/}.inc"
    done
    cc @"$BUILT/flags/lesson.cflags" -D_GNU_SOURCE -I. -c "$ROOT"/tests/fixtures/styles/base*.c
}

# holds [SKIPPED]: the test's name starts with the program's.
holds() {
    cc @"$BUILT/flags/lesson.cflags" -D_GNU_SOURCE -pthread -I"$BATS_FILE_TMPDIR" \
        "$ROOT/tests/fixtures/styles/${BATS_TEST_DESCRIPTION%%:*}.c" "$BATS_FILE_TMPDIR"/base*.o \
        @"$BUILT/flags/lesson.libs" -lX11 -ldl -o program
    run -0 triangle-check -- ./program
    says "held, 0 failed, ${1:-0} skipped"
}

@test "render_thread: events, drawing, recording and waiting each have a thread" {
    holds
}

@test "timeline_queues: a wait is submitted before its signal" {
    holds
}

@test "blit: the image is filled by a transfer" {
    holds
}

@test "compute: the image is filled by a compute shader" {
    holds
}

@test "handover: exclusive images change their queue family" {
    holds
}

@test "fence_only: it has no semaphores" {
    holds
}

@test "device_group: it uses the other entry points, and aliases of the images" {
    holds
}

@test "modern: it uses Vulkan 1.3 throughout" {
    holds
}

@test "two_passes: it draws twice, and only when asked to" {
    holds
}

@test "raw_xlib: other window systems are skipped, with the reason" {
    holds 7
    says 'skip free-extent: it makes an X11 surface itself' 'skip minimised: .*GLFW'
}
