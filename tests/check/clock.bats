#!/usr/bin/env bats
# The clock that the checker simulates: every right way of telling the time passes the cases that use it.

load ../support/helpers

# tells_time BODY: stage 09, with a function of that body in place of glfwGetTime.
tells_time() {
    mutant 9 transform.c "1s/^/#define _GNU_SOURCE\n/; s/glfwGetTime()/seconds()/
        s|#include <math.h>|#include <sys/time.h>\n#include <time.h>\nstatic double seconds(void) { $1 }|"
}

@test "timespec_get" {
    tells_time 'struct timespec t; timespec_get(\&t, TIME_UTC); return t.tv_sec + t.tv_nsec / 1e9;'
    judged 0 turning,turning-on-demand --stage 9
}

@test "clock_gettime" {
    tells_time 'struct timespec t; clock_gettime(CLOCK_MONOTONIC, \&t); return t.tv_sec + t.tv_nsec / 1e9;'
    judged 0 turning --stage 9
}

@test "gettimeofday" {
    tells_time 'struct timeval t; gettimeofday(\&t, NULL); return t.tv_sec + t.tv_usec / 1e6;'
    judged 0 turning --stage 9
}

@test "C++'s steady_clock, which is read in another library" {
    MORE_LIBS=-l:libstdc++.so.6 tells_time 'long _ZNSt6chrono3_V212steady_clock3nowEv(void); return _ZNSt6chrono3_V212steady_clock3nowEv() / 1e9;'
    judged 0 turning,space-key --stage 9
}

@test "GLFW's timer" {
    tells_time 'return (double)glfwGetTimerValue() / glfwGetTimerFrequency();'
    judged 0 turning --stage 9
}

@test "GLFW's clock, set back to 0 at each reading" {
    tells_time 'static double all; all += glfwGetTime(); glfwSetTime(0); return all;'
    judged 0 turning,space-key --stage 9
}

@test "a fixed time step" {
    tells_time 'return (long)(glfwGetTime() * 50) / 50.0;'
    judged 0 turning,space-key --stage 9
}

@test "a loop that waits for the clock, to draw 60 frames a second at most" {
    mutant 9 main.c 's/canvas_handle_result(canvas, result);/& static double due; while (glfwGetTime() < due) {} due = glfwGetTime() + 1 \/ 60.0;/'
    judged 0 turning,space-key,turning-on-demand --stage 9
}

@test "a wait for the dragging to end, before the swapchain is rebuilt" {
    mutant 9 main.c 's/glfwWaitEventsTimeout(0.1);/for (double end = glfwGetTime() + 0.3; glfwGetTime() < end;) &/'
    judged 0 shape --stage 9 --timeout 5
}

@test "a program that is slow in real time turns just the same" {
    mutant 9 main.c '1s/.*/#include <unistd.h>/; s/canvas_handle_result(canvas, result);/& if (frames->shown % 50 == 0) usleep(300000);/'
    judged 0 turning --stage 9
}

# clang links its sanitizer into the program, so the driver's calls seem to come from there too.
@test "under either compiler's sanitizer, only the program gets the simulated time" {
    tells_time 'struct timespec t; clock_gettime(CLOCK_MONOTONIC, \&t); return t.tv_sec + t.tv_nsec / 1e9;'
    for compiler in gcc clang; do
        $compiler -fsanitize=address -x c - <<<'int main(void) { return 0; }' -o probe || skip "$compiler has no sanitizer"
        cc() { $compiler -fsanitize=address "$@"; }
        link_changed 09_transform transform.c
        judged 0 turning --stage 9
    done
}

@test "other right barriers and waits hold stage 10's cases" {
    # The signal comes after all commands, so the last barrier need hold nothing back.
    mutant 10 rendering.c '/before_presenting = /,/}/{/dstStageMask/d}; s/COLOR_ATTACHMENT_OPTIMAL/ATTACHMENT_OPTIMAL/'
    judged 0 barriers --stage 10
    mutant 10 rendering.c 's/COLOR_ATTACHMENT_OUTPUT/ALL_COMMANDS/; s/COLOR_ATTACHMENT_WRITE/MEMORY_WRITE/; s/COLOR_ATTACHMENT_OPTIMAL/GENERAL/'
    judged 0 barriers --stage 10
    mutant 10 frames.c 's/VK_CHECK(vkWaitSemaphores/uint64_t now; VK_CHECK(vkGetSemaphoreCounterValue(device, frames->timeline, \&now)); if (now < *info.pValues) &/'
    judged 0 timeline,frame-results --stage 10
}
