#!/usr/bin/env bats
# Habits of real programs that look like faults from the outside, or that could hide one.

load ../support/helpers

# stops_by CODE: ./mutant does that when a wait or a submit fails.
stops_by() {
    mutant 8 frames.c "1i#include <signal.h>\n#include <stdio.h>
        s/VK_CHECK(\(vk\(WaitForFences\|QueueSubmit\).*\));/if (\1 < 0) { $1; }/"
}

@test "printf before abort is heard, and so is a message before a trap" {
    for stop in 'abort()' '__builtin_trap()'; do
        stops_by "printf(\"the device is lost\\\\n\"); $stop"
        judged 0 device-lost
        says 'advice: .*the device is lost'
        judged 0 out-of-memory --stage 8
    done
}

@test "a silent abort is a stop without a word, and not a crash" {
    stops_by 'abort()'
    run -0 triangle-check --only device-lost -- sh -c 'exec ./mutant >/dev/null 2>&1'
    says 'advice: .*without saying why'
    judged 1 device-lost --stage 8
}

@test "a crash is a crash behind a launcher too" {
    stops_by 'raise(SIGSEGV)'
    run -1 triangle-check --only device-lost -- sh -c './mutant; exit $?'
    says 'crashed with signal 11'
}

@test "a GLFW that an interpreter opens for itself works, and the interpreter's lines are not given" {
    run -0 triangle-check --only minimised -- python3 -c \
        'import ctypes, os; assert ctypes.CDLL("libglfw.so.3").glfwInit(); os.execvp("08_resize", ["08_resize"])'
    says 'pass minimised'
    run -1 triangle-check --only plain -- python3 -c 'import ctypes; ctypes.CDLL("libvulkan.so.1").vkCreateInstance(8, 0, 8)'
    says 'crashed inside vkCreateInstance' 'at: the checker cannot tell'
}

@test "a message box is dismissed, and is no hang" {
    cc "$ROOT/tests/fixtures/programs/dialog.c" -lX11 -o dialog
    stops_by 'exit(system(".\/dialog") == 0)'
    judged 0 device-lost
    never_says advice
}

@test "a program that ends with its last window has them all closed" {
    mutant 8 main.c 's/Frames frames = .*/& GLFWwindow *second = glfwCreateWindow(90, 90, "", NULL, NULL);/
        s/VK_CHECK(vkDeviceWaitIdle/while (!glfwWindowShouldClose(second)) glfwWaitEvents(); &/'
    judged 0 plain
    never_says advice
}

@test "a program may give its window a size of its own" {
    mutant 8 main.c 's/canvas_handle_result(canvas, result);/& int w, h; glfwGetWindowSize(window, \&w, \&h); if (w != h) glfwSetWindowSize(window, w, w);/'
    judged 0 resize,resize-silent
    says '2 held'
}

@test "a second device need not present" {
    mutant 8 device.c 's/log_info("Queue families/VkDeviceCreateInfo aside = info; aside.queueCreateInfoCount = 1; VkDevice second;\
        VK_CHECK(vkCreateDevice(device.gpu, \&aside, NULL, \&second)); vkDestroyDevice(second, NULL); &/'
    judged 0 split-queues
    says '1 held'
}

@test "the wait for an image may be passed on by another batch's semaphore" {
    mutant 8 frames.c 's/VK_CHECK(vkResetFences/VkSubmitInfo relay = submit; relay.commandBufferCount = 0; relay.pSignalSemaphores = submit.pWaitSemaphores;\
        relay.pWaitDstStageMask = \&(VkPipelineStageFlags){VK_PIPELINE_STAGE_TRANSFER_BIT};\
        VK_CHECK(vkQueueSubmit(device->graphics_queue, 1, \&relay, NULL)); &/'
    judged 0 acquire-race
    says '1 held'
}

@test "an upload's barrier does not hide a missing dependency" {
    mutant 8 render_pass.c 's/dependencyCount = 1/dependencyCount = 0/'
    edit src/main.c 's/    begin_pass(frame.commands/vkCmdPipelineBarrier(frame.commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, 0, 0, 0, 0, 0, 0, 0); &/'
    link_changed 08_resize render_pass.c main.c
    judged 1 acquire-race
    says 'first layout change'
}

@test "a program that takes no pings may draw once, but must still close" {
    local once='if (frames->shown == 0) { Atom only = XInternAtom(glfwGetX11Display(), "WM_DELETE_WINDOW", 0);\
        XSetWMProtocols(glfwGetX11Display(), glfwGetX11Window(window), \&only, 1); XSync(glfwGetX11Display(), 0); }'
    local x11='1i#include <X11/Xlib.h>\n#include <unistd.h>\nDisplay *glfwGetX11Display(void); Window glfwGetX11Window(void *);'
    MORE_LIBS=-lX11 mutant 8 main.c "$x11
        s/VkResult result = .*/$once else { glfwWaitEvents(); continue; } &/"
    judged 0 plain
    MORE_LIBS=-lX11 mutant 8 main.c "$x11
        s/VkResult result = .*/$once else pause(); &/"
    judged 1 plain --timeout 4
    says 'hangs: it did not exit when its window was closed'
}

@test "a crash that only validation brings on is not the program's, however far below it" {
    mutant 8 frames.c '1a#include <signal.h>\nstatic void *take(void *u, size_t n, size_t a, VkSystemAllocationScope s) {\
            if (strstr(getenv("VK_INSTANCE_LAYERS"), "validation")) raise(SIGSEGV); return malloc(n); }\
        static void *grow(void *u, void *p, size_t n, size_t a, VkSystemAllocationScope s) { return realloc(p, n); }\
        static void give(void *u, void *p) { free(p); }
        s/&fence, NULL/\&fence, \&(VkAllocationCallbacks){0, take, grow, give}/'
    judged 2 plain
    says 'under the validation layer, and not without it'
}
