// Short ways to make and use small Vulkan objects.
#include "base.h"

const VkImageSubresourceRange whole_image = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
const Use presenting = {VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR};

static Frame frames[FRAMES_IN_FLIGHT];

static VkSemaphore semaphore_with(const void *next)
{
    VkSemaphoreCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, .pNext = next};
    VkSemaphore semaphore;
    CHECK(vkCreateSemaphore(app.device, &info, NULL, &semaphore));
    return semaphore;
}

VkSemaphore semaphore_create(void)
{
    return semaphore_with(NULL);
}

VkSemaphore timeline_create(void)
{
    VkSemaphoreTypeCreateInfo type = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                      .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE};
    return semaphore_with(&type);
}

void timeline_wait(VkSemaphore timeline, uint64_t value)
{
    VkSemaphoreWaitInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO,
                                .semaphoreCount = 1,
                                .pSemaphores = &timeline,
                                .pValues = &value};
    CHECK(vkWaitSemaphores(app.device, &info, UINT64_MAX));
}

void timeline_signal(VkSemaphore timeline, uint64_t value)
{
    VkSemaphoreSignalInfo info = {
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, .semaphore = timeline, .value = value};
    CHECK(vkSignalSemaphore(app.device, &info));
}

VkFence fence_create(VkFenceCreateFlags flags)
{
    VkFenceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, .flags = flags};
    VkFence fence;
    CHECK(vkCreateFence(app.device, &info, NULL, &fence));
    return fence;
}

Commands commands_create(uint32_t family, VkCommandBufferLevel level)
{
    Commands commands;
    VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                    .queueFamilyIndex = family};
    CHECK(vkCreateCommandPool(app.device, &pool, NULL, &commands.pool));
    VkCommandBufferAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                        .commandPool = commands.pool,
                                        .level = level,
                                        .commandBufferCount = 1};
    CHECK(vkAllocateCommandBuffers(app.device, &info, &commands.buffer));
    return commands;
}

VkCommandBuffer commands_begin(Commands commands)
{
    CHECK(vkResetCommandPool(app.device, commands.pool, 0));
    VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                     .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    CHECK(vkBeginCommandBuffer(commands.buffer, &info));
    return commands.buffer;
}

void commands_destroy(Commands commands)
{
    vkDestroyCommandPool(app.device, commands.pool, NULL);
}

void submit(Queue queue, VkCommandBuffer commands, VkSemaphore wait, VkPipelineStageFlags stage,
            VkSemaphore signal, VkFence fence)
{
    VkSubmitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .waitSemaphoreCount = wait ? 1 : 0,
        .pWaitSemaphores = &wait,
        .pWaitDstStageMask = &stage,
        .commandBufferCount = 1,
        .pCommandBuffers = &commands,
        .signalSemaphoreCount = signal ? 1 : 0,
        .pSignalSemaphores = &signal,
    };
    if (fence)
        CHECK(vkResetFences(app.device, 1, &fence));
    CHECK(vkQueueSubmit(queue.handle, 1, &info, fence));
}

void submit_points(Queue queue, VkCommandBuffer commands, const Point *waits, uint32_t wait_count,
                   const Point *signals, uint32_t signal_count)
{
    VkSemaphore waited[MOST_POINTS], signalled[MOST_POINTS];
    uint64_t wait_values[MOST_POINTS], signal_values[MOST_POINTS];
    VkPipelineStageFlags stages[MOST_POINTS];
    for (uint32_t i = 0; i < wait_count; i++) {
        waited[i] = waits[i].semaphore;
        wait_values[i] = waits[i].value;
        stages[i] = waits[i].stage;
    }
    for (uint32_t i = 0; i < signal_count; i++) {
        signalled[i] = signals[i].semaphore;
        signal_values[i] = signals[i].value;
    }
    VkTimelineSemaphoreSubmitInfo values = {
        .sType = VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
        .waitSemaphoreValueCount = wait_count,
        .pWaitSemaphoreValues = wait_values,
        .signalSemaphoreValueCount = signal_count,
        .pSignalSemaphoreValues = signal_values,
    };
    VkSubmitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .pNext = &values,
        .waitSemaphoreCount = wait_count,
        .pWaitSemaphores = waited,
        .pWaitDstStageMask = stages,
        .commandBufferCount = commands ? 1 : 0,
        .pCommandBuffers = &commands,
        .signalSemaphoreCount = signal_count,
        .pSignalSemaphores = signalled,
    };
    CHECK(vkQueueSubmit(queue.handle, 1, &info, VK_NULL_HANDLE));
}

Frame *frame_next(void)
{
    static uint32_t turn;
    Frame *frame = &frames[turn++ % FRAMES_IN_FLIGHT];
    if (!frame->done) {
        frame->commands = commands_create(app.work.family, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
        frame->acquired = semaphore_create();
        frame->done = fence_create(VK_FENCE_CREATE_SIGNALED_BIT);
    }
    CHECK(vkWaitForFences(app.device, 1, &frame->done, VK_TRUE, UINT64_MAX));
    return frame;
}

void frame_submit(Frame *frame, VkPipelineStageFlags stage, VkSemaphore signal)
{
    CHECK(vkEndCommandBuffer(frame->commands.buffer));
    submit(app.work, frame->commands.buffer, frame->acquired, stage, signal, frame->done);
}

void frames_destroy(void)
{
    for (uint32_t i = 0; i < FRAMES_IN_FLIGHT; i++) {
        commands_destroy(frames[i].commands);
        vkDestroySemaphore(app.device, frames[i].acquired, NULL);
        vkDestroyFence(app.device, frames[i].done, NULL);
    }
}

static VkDeviceMemory memory_for(VkMemoryRequirements needs, VkMemoryPropertyFlags flags)
{
    VkPhysicalDeviceMemoryProperties offer;
    vkGetPhysicalDeviceMemoryProperties(app.gpu, &offer);
    for (uint32_t i = 0; i < offer.memoryTypeCount; i++) {
        if (!(needs.memoryTypeBits & 1U << i) ||
            (offer.memoryTypes[i].propertyFlags & flags) != flags)
            continue;
        VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                     .allocationSize = needs.size,
                                     .memoryTypeIndex = i};
        VkDeviceMemory memory;
        CHECK(vkAllocateMemory(app.device, &info, NULL, &memory));
        return memory;
    }
    fail("no memory type has the properties 0x%x", flags);
}

Buffer buffer_create(VkDeviceSize size, VkBufferUsageFlags usage)
{
    const uint32_t families[] = {app.work.family, app.side.family};
    VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = size,
        .usage = usage,
        .sharingMode =
            families[0] == families[1] ? VK_SHARING_MODE_EXCLUSIVE : VK_SHARING_MODE_CONCURRENT,
        .queueFamilyIndexCount = 2,
        .pQueueFamilyIndices = families,
    };
    Buffer buffer;
    CHECK(vkCreateBuffer(app.device, &info, NULL, &buffer.handle));
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(app.device, buffer.handle, &needs);
    buffer.memory = memory_for(needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT |
                                          VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    CHECK(vkBindBufferMemory(app.device, buffer.handle, buffer.memory, 0));
    CHECK(vkMapMemory(app.device, buffer.memory, 0, VK_WHOLE_SIZE, 0, &buffer.mapped));
    return buffer;
}

void buffer_destroy(Buffer buffer)
{
    vkDestroyBuffer(app.device, buffer.handle, NULL);
    vkFreeMemory(app.device, buffer.memory, NULL);
}

VkImageCreateInfo image_info(VkFormat format, VkExtent2D extent, VkImageUsageFlags usage)
{
    return (VkImageCreateInfo){
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = format,
        .extent = {extent.width, extent.height, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = usage,
    };
}

Image image_create(const VkImageCreateInfo *info)
{
    Image image = {0};
    CHECK(vkCreateImage(app.device, info, NULL, &image.handle));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(app.device, image.handle, &needs);
    image.memory = memory_for(needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    CHECK(vkBindImageMemory(app.device, image.handle, image.memory, 0));
    if (info->usage &
        (VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT))
        image.view = view_create(image.handle, info->format);
    return image;
}

VkImageView view_create(VkImage image, VkFormat format)
{
    VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format,
        .subresourceRange = whole_image,
    };
    if (format == DEPTH_FORMAT)
        info.subresourceRange.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT;
    VkImageView view;
    CHECK(vkCreateImageView(app.device, &info, NULL, &view));
    return view;
}

void image_destroy(Image image)
{
    vkDestroyImageView(app.device, image.view, NULL);
    vkDestroyImage(app.device, image.handle, NULL);
    vkFreeMemory(app.device, image.memory, NULL);
}

void transition(VkCommandBuffer commands, VkImage image, Use from, Use to)
{
    const Queue nobody = {.family = VK_QUEUE_FAMILY_IGNORED};
    transfer_ownership(commands, image, from, to, nobody, nobody);
}

void transfer_ownership(VkCommandBuffer commands, VkImage image, Use from, Use to, Queue giver,
                        Queue taker)
{
    VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = from.access,
        .dstAccessMask = to.access,
        .oldLayout = from.layout,
        .newLayout = to.layout,
        .srcQueueFamilyIndex = giver.family,
        .dstQueueFamilyIndex = taker.family,
        .image = image,
        .subresourceRange = whole_image,
    };
    vkCmdPipelineBarrier(commands, from.stage, to.stage, 0, 0, NULL, 0, NULL, 1, &barrier);
}
