#include "frame.h"

static void create_commands(const Device *device, Frame *frame)
{
    const VkCommandPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, // it is recorded anew each time
        .queueFamilyIndex = device->families.graphics,
    };
    VK_CHECK(vkCreateCommandPool(device->handle, &pool, NULL, &frame->pool));

    const VkCommandBufferAllocateInfo buffer = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = frame->pool,
        .level = VK_COMMAND_BUFFER_LEVEL_PRIMARY,
        .commandBufferCount = 1,
    };
    VK_CHECK(vkAllocateCommandBuffers(device->handle, &buffer, &frame->commands));
}

static void create_signals(VkDevice device, Frame *frame)
{
    const VkSemaphoreCreateInfo semaphore = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    VK_CHECK(vkCreateSemaphore(device, &semaphore, NULL, &frame->image_acquired));

    // A frame begins by waiting for its previous use. The first time there was none.
    const VkFenceCreateInfo fence = {
        .sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO,
        .flags = VK_FENCE_CREATE_SIGNALED_BIT,
    };
    VK_CHECK(vkCreateFence(device, &fence, NULL, &frame->finished));
}

Frame frame_create(const Device *device)
{
    Frame frame = {0};
    create_commands(device, &frame);
    create_signals(device->handle, &frame);
    return frame;
}

void frame_destroy(VkDevice device, const Frame *frame)
{
    vkDestroyFence(device, frame->finished, NULL);
    vkDestroySemaphore(device, frame->image_acquired, NULL);
    vkDestroyCommandPool(device, frame->pool, NULL); // its command buffer goes with it
}

VkResult frame_acquire(VkDevice device, const Frame *frame, VkSwapchainKHR swapchain,
                       uint32_t *image)
{
    VK_CHECK(vkWaitForFences(device, 1, &frame->finished, VK_TRUE, UINT64_MAX));
    return VK_CHECK_SURFACE(vkAcquireNextImageKHR(device, swapchain, UINT64_MAX,
                                                  frame->image_acquired, VK_NULL_HANDLE, image));
}

void frame_submit(const Device *device, const Frame *frame, VkSemaphore drawn)
{
    // Only writing colour needs the image. Earlier pipeline stages may run before it is free.
    const VkPipelineStageFlags wait_stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    const VkSubmitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &frame->image_acquired,
        .pWaitDstStageMask = &wait_stage,
        .commandBufferCount = 1,
        .pCommandBuffers = &frame->commands,
        .signalSemaphoreCount = 1,
        .pSignalSemaphores = &drawn,
    };

    // Reset only now that a submit is certain, or a failed acquire would leave it so for ever.
    VK_CHECK(vkResetFences(device->handle, 1, &frame->finished));
    VK_CHECK(vkQueueSubmit(device->graphics_queue, 1, &info, frame->finished));
}
