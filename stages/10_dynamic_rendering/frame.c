#include "frame.h"

VkSemaphore timeline_create(VkDevice device)
{
    const VkSemaphoreTypeCreateInfo type = {
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
        .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE,
        .initialValue = 0, // which is also what an unused frame waits for
    };
    const VkSemaphoreCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO,
        .pNext = &type,
    };
    VkSemaphore timeline;
    VK_CHECK(vkCreateSemaphore(device, &info, NULL, &timeline));
    return timeline;
}

void timeline_destroy(VkDevice device, VkSemaphore timeline)
{
    vkDestroySemaphore(device, timeline, NULL);
}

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
    // Acquire and present do not take timeline semaphores, so theirs stay binary.
    const VkSemaphoreCreateInfo semaphore = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    VK_CHECK(vkCreateSemaphore(device, &semaphore, NULL, &frame->image_acquired));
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
    vkDestroySemaphore(device, frame->image_acquired, NULL);
    vkDestroyCommandPool(device, frame->pool, NULL); // its command buffer goes with it
}

VkResult frame_acquire(VkDevice device, const Frame *frame, VkSemaphore timeline,
                       VkSwapchainKHR swapchain, uint32_t *image)
{
    const VkSemaphoreWaitInfo wait = {
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO,
        .semaphoreCount = 1,
        .pSemaphores = &timeline,
        .pValues = &frame->finished_at,
    };
    VK_CHECK(vkWaitSemaphores(device, &wait, UINT64_MAX));
    return VK_CHECK_SURFACE(vkAcquireNextImageKHR(device, swapchain, UINT64_MAX,
                                                  frame->image_acquired, VK_NULL_HANDLE, image));
}

static VkSemaphoreSubmitInfo at_stage(VkPipelineStageFlags2 stage, VkSemaphore semaphore,
                                      uint64_t value)
{
    return (VkSemaphoreSubmitInfo){
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
        .semaphore = semaphore,
        .value = value, // a binary semaphore ignores it
        .stageMask = stage,
    };
}

void frame_submit(const Device *device, const Frame *frame, VkSemaphore timeline, VkSemaphore drawn)
{
    // Only writing colour needs the image. Earlier pipeline stages may run before it is free.
    const VkSemaphoreSubmitInfo wait =
        at_stage(VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT, frame->image_acquired, 0);
    const VkSemaphoreSubmitInfo signals[] = {
        at_stage(VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, drawn, 0),
        at_stage(VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, timeline, frame->finished_at),
    };
    const VkCommandBufferSubmitInfo commands = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO,
        .commandBuffer = frame->commands,
    };
    const VkSubmitInfo2 info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
        .waitSemaphoreInfoCount = 1,
        .pWaitSemaphoreInfos = &wait,
        .commandBufferInfoCount = 1,
        .pCommandBufferInfos = &commands,
        .signalSemaphoreInfoCount = COUNT_OF(signals),
        .pSignalSemaphoreInfos = signals,
    };
    VK_CHECK(vkQueueSubmit2(device->graphics_queue, 1, &info, VK_NULL_HANDLE));
}
