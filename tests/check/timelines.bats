#!/usr/bin/env bats
# Legal uses of a timeline semaphore at which older validation layers stall for ten seconds.

load ../support/helpers

# with_helper WAIT: ./mutant hands 3000 values, one at a time, to a thread that signals them, and runs WAIT for each.
with_helper() {
    cat >helper.h <<CODE
#include <stdatomic.h>
#include <threads.h>
enum { ROUNDS = 3000 };
static VkDevice gpu;
static VkSemaphore timeline;
static _Atomic uint64_t wanted;
static int signal_each(void *unused)
{
    for (uint64_t value = 1; value <= ROUNDS; value++) {
        while (wanted < value)
            thrd_yield();
        vkSignalSemaphore(gpu, &(VkSemaphoreSignalInfo){VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, NULL, timeline, value});
    }
    return 0;
}
static VkSemaphore create_timeline(VkDevice device);
static void wait_for_each(const Device *device)
{
    thrd_t helper;
    VkFence fence;
    gpu = device->handle;
    timeline = create_timeline(gpu);
    vkCreateFence(gpu, &(VkFenceCreateInfo){VK_STRUCTURE_TYPE_FENCE_CREATE_INFO}, NULL, &fence);
    thrd_create(&helper, signal_each, NULL);
    for (uint64_t value = 1, reached = 0; value <= ROUNDS; value++) {
        const VkSemaphoreWaitInfo wait = {VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO, NULL, 0, 1, &timeline, &value};
        const VkSemaphoreSubmitInfo after = {VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO, NULL, timeline, value, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
        const VkSubmitInfo2 submit = {VK_STRUCTURE_TYPE_SUBMIT_INFO_2, NULL, 0, 1, &after};
        const VkQueue queue = device->graphics_queue;
        $1;
    }
    thrd_join(helper, NULL);
    vkDestroyFence(gpu, fence, NULL);
    vkDestroySemaphore(gpu, timeline, NULL);
}
CODE
    mutant 10 frames.c '1a#include "../helper.h"
        s/^    return frames;/    wait_for_each(device);\n&/'
}

@test "the CPU may wait for a value that another thread signals, or ask until it has come" {
    with_helper 'wanted = value; vkWaitSemaphores(gpu, &wait, UINT64_MAX)'
    judged 0 plain --stage 10 --timeout 60
    with_helper 'for (wanted = value; reached < value;) vkGetSemaphoreCounterValue(gpu, timeline, &reached)'
    judged 0 plain --stage 10 --timeout 60
}

@test "it may wait in any way for a submit that waits for such a value" {
    for wait in 'vkWaitForFences(gpu, 1, &fence, VK_TRUE, UINT64_MAX)' 'vkQueueWaitIdle(queue)' 'vkDeviceWaitIdle(gpu)' \
        'while (vkGetFenceStatus(gpu, fence) == VK_NOT_READY) thrd_yield()'; do
        with_helper "vkQueueSubmit2(queue, 1, &submit, fence); wanted = value; $wait; vkResetFences(gpu, 1, &fence)"
        judged 0 plain --stage 10 --timeout 60
    done
}

@test "it may wait for a value that the timeline skips, but not for that of an earlier frame" {
    mutant 10 frames.c 's/frames->submits++;/frames->submits += 2;/; s/\.value = .*/.value = frames->submits,/; s/] = frames->submits;/] = frames->submits - 1;/'
    judged 0 plain,timeline,resize --stage 10
    mutant 10 frames.c 's/frames->submits++;/frames->submits += 2;/; s/\.value = .*/.value = frames->submits,/; s/] = frames->submits;/] = frames->submits > 2 ? frames->submits - 3 : 0;/'
    judged 1 plain --stage 10
    says 'broke the validation rule VUID-'
}

@test "a stall that is not avoided gives no verdict, whether time runs out first or validation gives up" {
    mutant 10 frames.c '1a#include <threads.h>\nstatic int nothing(void *unused) { return 0; }
        s/^    return frames;/    thrd_t helper;\n    thrd_create(\&helper, nothing, NULL);\n    thrd_join(helper, NULL);\n&/
        s/\.value = .*/.value = frames->submits,/; s/] = frames->submits;/& frames->submits += frames->submits == 1;/'
    for seconds in 3 30; do
        judged 2 plain --stage 10 --timeout "$seconds"
        says 'could not check: the validation layer stalled'
        never_says 'broke|hangs'
    done
}
