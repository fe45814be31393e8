#include "frames.h"

static VkSemaphore create_timeline(VkDevice device)
{
    const VkSemaphoreTypeCreateInfo type = {
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
        .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE,
        .initialValue = 0, // which is also what an unused slot waits for
    };
    const VkSemaphoreCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO,
        .pNext = &type,
    };
    VkSemaphore timeline;
    VK_CHECK(vkCreateSemaphore(device, &info, NULL, &timeline));
    return timeline;
}

Frames frames_create(const Device *device)
{
    Frames frames = {0};
    const VkCommandPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, // they are recorded many times
        .queueFamilyIndex = device->graphics_family,
    };
    VK_CHECK(vkCreateCommandPool(device->handle, &pool, NULL, &frames.pool));

    const VkCommandBufferAllocateInfo buffers = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = frames.pool,
        .level = VK_COMMAND_BUFFER_LEVEL_PRIMARY,
        .commandBufferCount = FRAMES_IN_FLIGHT,
    };
    VK_CHECK(vkAllocateCommandBuffers(device->handle, &buffers, frames.commands));

    // Acquire and present do not take timeline semaphores, so theirs stay binary.
    const VkSemaphoreCreateInfo semaphore = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++)
        VK_CHECK(vkCreateSemaphore(device->handle, &semaphore, NULL, &frames.acquired[i]));
    frames.timeline = create_timeline(device->handle);
    return frames;
}

void frames_destroy(VkDevice device, const Frames *frames)
{
    vkDestroySemaphore(device, frames->timeline, NULL);
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++)
        vkDestroySemaphore(device, frames->acquired[i], NULL);
    vkDestroyCommandPool(device, frames->pool, NULL); // its command buffers go with it
}

static void wait_for_slot(VkDevice device, const Frames *frames, uint32_t slot)
{
    const VkSemaphoreWaitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO,
        .semaphoreCount = 1,
        .pSemaphores = &frames->timeline,
        .pValues = &frames->finished_at[slot],
    };
    VK_CHECK(vkWaitSemaphores(device, &info, UINT64_MAX));
}

VkResult frame_begin(const Device *device, const Frames *frames, const Swapchain *swapchain,
                     Frame *frame)
{
    // 1. Wait until the GPU has finished with this slot's objects.
    const uint32_t slot = (uint32_t)(frames->shown % FRAMES_IN_FLIGHT);
    wait_for_slot(device->handle, frames, slot);

    // 2. Acquire an image.
    uint32_t image;
    const VkResult result =
        VK_CHECK_SURFACE(vkAcquireNextImageKHR(device->handle, swapchain->handle, UINT64_MAX,
                                               frames->acquired[slot], VK_NULL_HANDLE, &image));
    // VK_SUBOPTIMAL_KHR is a success: the image is ours and its semaphore will be signalled.
    if (result < 0)
        return result;
    *frame = (Frame){.slot = slot, .image = image, .commands = frames->commands[slot]};

    // 3. Start recording, which also wipes what the buffer held before.
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    VK_CHECK(vkBeginCommandBuffer(frame->commands, &begin));
    return result;
}

static void submit_frame(const Device *device, const Frames *frames, const Swapchain *swapchain,
                         const Frame *frame)
{
    // Only writing colour needs the image: earlier stages may run before it is free.
    const VkSemaphoreSubmitInfo wait = {
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
        .semaphore = frames->acquired[frame->slot],
        .stageMask = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
    };
    const VkCommandBufferSubmitInfo commands = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO,
        .commandBuffer = frame->commands,
    };
    const VkSemaphoreSubmitInfo signals[] = {
        {
            .sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
            .semaphore = swapchain->drawn[frame->image],
            .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
        },
        {
            .sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
            .semaphore = frames->timeline,
            .value = frames->finished_at[frame->slot],
            .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
        },
    };
    const VkSubmitInfo2 submit = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
        .waitSemaphoreInfoCount = 1,
        .pWaitSemaphoreInfos = &wait,
        .commandBufferInfoCount = 1,
        .pCommandBufferInfos = &commands,
        .signalSemaphoreInfoCount = COUNT_OF(signals),
        .pSignalSemaphoreInfos = signals,
    };
    VK_CHECK(vkQueueSubmit2(device->graphics_queue, 1, &submit, VK_NULL_HANDLE));
}

VkResult frame_end(const Device *device, Frames *frames, const Swapchain *swapchain,
                   const Frame *frame)
{
    VK_CHECK(vkEndCommandBuffer(frame->commands)); // fails if a vkCmd ran out of memory

    // 4. Submit. The slot will be free again when the timeline reaches this submit's number.
    frames->submits++;
    frames->finished_at[frame->slot] = frames->submits;
    submit_frame(device, frames, swapchain, frame);

    // 5. Present the image, once it is drawn.
    const VkPresentInfoKHR present = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &swapchain->drawn[frame->image],
        .swapchainCount = 1,
        .pSwapchains = &swapchain->handle,
        .pImageIndices = &frame->image,
    };
    const VkResult result = VK_CHECK_SURFACE(vkQueuePresentKHR(device->present_queue, &present));
    if (result >= 0)
        frames->shown++;
    return result;
}
