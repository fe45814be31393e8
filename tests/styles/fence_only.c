// Waits on no semaphore. It polls for an image with a fence and a short time-out, polls until its
// drawing is done, and presents with nothing to wait for, while unrelated work is still in flight.
#include "base.h"

#include <time.h>

enum { SCRATCH_BYTES = 1 << 20, PATIENCE_NS = 2000000 };

static VkFence acquired, drawn, chore_done;
static Commands drawing, chore;
static Buffer scratch;

static void poll_fence(VkFence fence)
{
    while (CHECK(vkGetFenceStatus(app.device, fence)) == VK_NOT_READY)
        nanosleep(&(struct timespec){.tv_nsec = 100000}, NULL);
}

static bool try_acquire(Chain *chain, uint64_t timeout, uint32_t *index)
{
    VkResult result =
        vkAcquireNextImageKHR(app.device, chain->handle, timeout, VK_NULL_HANDLE, acquired, index);
    // VK_NOT_READY and VK_TIMEOUT give no image, and leave the fence alone.
    return chain_note(chain, result, "vkAcquireNextImageKHR");
}

// Stands for streaming or simulation, which a frame has no reason to wait for.
static void start_chore(void)
{
    if (CHECK(vkGetFenceStatus(app.device, chore_done)) == VK_NOT_READY)
        return;
    vkCmdCopyBuffer(commands_begin(chore), scratch.handle, scratch.handle, 1,
                    &(VkBufferCopy){0, SCRATCH_BYTES / 2, SCRATCH_BYTES / 2});
    CHECK(vkEndCommandBuffer(chore.buffer));
    submit(app.work, chore.buffer, VK_NULL_HANDLE, 0, VK_NULL_HANDLE, chore_done);
}

static void draw(Chain *chain)
{
    uint32_t index;
    // Going back empty-handed lets the loop look at the window's events.
    if (!try_acquire(chain, 0, &index) &&
        (chain->stale || !try_acquire(chain, PATIENCE_NS, &index)))
        return;
    // The screen may be reading the image until this fence is signalled.
    poll_fence(acquired);
    CHECK(vkResetFences(app.device, 1, &acquired));

    draw_pyramid(commands_begin(drawing), chain, index);
    CHECK(vkEndCommandBuffer(drawing.buffer));
    submit(app.work, drawing.buffer, VK_NULL_HANDLE, 0, VK_NULL_HANDLE, drawn);
    start_chore();
    // The fence has made the drawing available, which is all that a present asks.
    poll_fence(drawn);
    VkPresentInfoKHR present = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .swapchainCount = 1,
        .pSwapchains = &chain->handle,
        .pImageIndices = &index,
    };
    chain_note_present(chain, vkQueuePresentKHR(app.present.handle, &present));
}

int main(void)
{
    Desktop desktop = desktop_open(&(Needs){.name = "fence_only"});
    acquired = fence_create(0);
    drawn = fence_create(0);
    chore_done = fence_create(VK_FENCE_CREATE_SIGNALED_BIT);
    drawing = commands_create(app.work.family, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    chore = commands_create(app.work.family, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    scratch = buffer_create(SCRATCH_BYTES,
                            VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT);

    desktop_run(desktop, &(Style){.build = chain_add_present_pass, .draw = draw});

    buffer_destroy(scratch);
    commands_destroy(chore);
    commands_destroy(drawing);
    vkDestroyFence(app.device, chore_done, NULL);
    vkDestroyFence(app.device, drawn, NULL);
    vkDestroyFence(app.device, acquired, NULL);
    desktop_close(desktop);
    return 0;
}
