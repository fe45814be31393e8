#include "frames.h"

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

    const VkSemaphoreCreateInfo semaphore = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};

    // A frame begins by waiting for its slot's previous use. The first time there was none.
    const VkFenceCreateInfo fence = {
        .sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO,
        .flags = VK_FENCE_CREATE_SIGNALED_BIT,
    };
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++) {
        VK_CHECK(vkCreateSemaphore(device->handle, &semaphore, NULL, &frames.acquired[i]));
        VK_CHECK(vkCreateFence(device->handle, &fence, NULL, &frames.finished[i]));
    }
    return frames;
}

void frames_destroy(VkDevice device, const Frames *frames)
{
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++) {
        vkDestroyFence(device, frames->finished[i], NULL);
        vkDestroySemaphore(device, frames->acquired[i], NULL);
    }
    vkDestroyCommandPool(device, frames->pool, NULL); // its command buffers go with it
}

VkResult frame_begin(const Device *device, const Frames *frames, const Swapchain *swapchain,
                     Frame *frame)
{
    // 1. Wait until the GPU has finished with this slot's objects.
    const uint32_t slot = (uint32_t)(frames->shown % FRAMES_IN_FLIGHT);
    VK_CHECK(vkWaitForFences(device->handle, 1, &frames->finished[slot], VK_TRUE, UINT64_MAX));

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

VkResult frame_end(const Device *device, Frames *frames, const Swapchain *swapchain,
                   const Frame *frame)
{
    VK_CHECK(vkEndCommandBuffer(frame->commands)); // fails if a vkCmd ran out of memory

    // 4. Submit. Only writing colour needs the image: earlier stages may run before it is free.
    const VkPipelineStageFlags wait_stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    const VkSubmitInfo submit = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &frames->acquired[frame->slot],
        .pWaitDstStageMask = &wait_stage,
        .commandBufferCount = 1,
        .pCommandBuffers = &frame->commands,
        .signalSemaphoreCount = 1,
        .pSignalSemaphores = &swapchain->drawn[frame->image],
    };
    // Only now that a submit is certain: after a failed acquire, nothing would signal the fence.
    VK_CHECK(vkResetFences(device->handle, 1, &frames->finished[frame->slot]));
    VK_CHECK(vkQueueSubmit(device->graphics_queue, 1, &submit, frames->finished[frame->slot]));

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
