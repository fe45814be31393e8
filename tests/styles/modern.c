// Vulkan 1.3 throughout: dynamic rendering and vkQueueSubmit2. The swapchain image is only the
// target of a resolve, and the multisampled attachment is rightly not stored. State is kept as
// private data on the swapchain and the queue, which also get debug names and labels.
#include "base.h"

#include <inttypes.h>

#define LOAD(name) ((PFN_##name)vkGetInstanceProcAddr(app.instance, #name))
// Every GPU can render colour with four samples.
#define SAMPLES VK_SAMPLE_COUNT_4_BIT
#define OUTPUT VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT

static VkPrivateDataSlot frame_count;
static Image multisampled;
static Pipeline triangle;

static void name_object(VkObjectType type, uint64_t handle, const char *name)
{
    VkDebugUtilsObjectNameInfoEXT info = {.sType =
                                              VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
                                          .objectType = type,
                                          .objectHandle = handle,
                                          .pObjectName = name};
    check(LOAD(vkSetDebugUtilsObjectNameEXT)(app.device, &info), "vkSetDebugUtilsObjectNameEXT");
}

// A slot reads as 0 until it is set.
static uint64_t count_frame(VkObjectType type, uint64_t handle)
{
    uint64_t count;
    vkGetPrivateData(app.device, type, handle, frame_count, &count);
    CHECK(vkSetPrivateData(app.device, type, handle, frame_count, count + 1));
    return count;
}

static void build(Chain *chain)
{
    chain_add_views(chain);
    VkImageCreateInfo info =
        image_info(chain->format, chain->extent,
                   VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT);
    info.samples = SAMPLES;
    multisampled = image_create(&info);
    triangle = triangle_create(chain, VK_NULL_HANDLE, SAMPLES);
    name_object(VK_OBJECT_TYPE_SWAPCHAIN_KHR, (uint64_t)chain->handle, "window");
    for (uint32_t i = 0; i < chain->count; i++)
        name_object(VK_OBJECT_TYPE_IMAGE, (uint64_t)chain->images[i].image, "window image");
}

static void release(Chain *chain)
{
    (void)chain;
    pipeline_destroy(triangle);
    image_destroy(multisampled);
}

// Colour output on both sides chains with the submit's wait and with its signal.
static void change_layout(VkCommandBuffer commands, VkImage image, VkImageLayout from,
                          VkImageLayout to)
{
    bool presents = to == VK_IMAGE_LAYOUT_PRESENT_SRC_KHR;
    VkImageMemoryBarrier2 barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = OUTPUT,
        .srcAccessMask = VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT,
        .dstStageMask = OUTPUT,
        .dstAccessMask = presents ? VK_ACCESS_2_NONE
                                  : VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT |
                                        VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT,
        .oldLayout = from,
        .newLayout = to,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image,
        .subresourceRange = whole_image,
    };
    VkDependencyInfo dependency = {.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                   .imageMemoryBarrierCount = 1,
                                   .pImageMemoryBarriers = &barrier};
    vkCmdPipelineBarrier2(commands, &dependency);
}

static void record(VkCommandBuffer commands, const Chain *chain, const ChainImage *target)
{
    const VkImageLayout attached = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL;
    change_layout(commands, multisampled.handle, VK_IMAGE_LAYOUT_UNDEFINED, attached);
    change_layout(commands, target->image, VK_IMAGE_LAYOUT_UNDEFINED, attached);
    VkRenderingAttachmentInfo colour = {
        .sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
        .imageView = multisampled.view,
        .imageLayout = attached,
        .resolveMode = VK_RESOLVE_MODE_AVERAGE_BIT,
        .resolveImageView = target->view,
        .resolveImageLayout = attached,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .clearValue.color = background(chain->format),
    };
    VkRenderingInfo rendering = {.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                                 .renderArea.extent = chain->extent,
                                 .layerCount = 1,
                                 .colorAttachmentCount = 1,
                                 .pColorAttachments = &colour};
    vkCmdBeginRendering(commands, &rendering);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, triangle.handle);
    vkCmdDraw(commands, 3, 1, 0, 0);
    vkCmdEndRendering(commands);
    change_layout(commands, target->image, attached, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    CHECK(vkEndCommandBuffer(commands));
}

static void draw(Chain *chain)
{
    Frame *frame = frame_next();
    uint32_t index;
    if (!chain_acquire(chain, frame->acquired, &index))
        return;
    record(commands_begin(frame->commands), chain, &chain->images[index]);

    char text[80];
    snprintf(text, sizeof text, "frame %" PRIu64 ", %" PRIu64 " of its swapchain",
             count_frame(VK_OBJECT_TYPE_QUEUE, (uintptr_t)app.work.handle),
             count_frame(VK_OBJECT_TYPE_SWAPCHAIN_KHR, (uint64_t)chain->handle));
    VkDebugUtilsLabelEXT label = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                  .pLabelName = text};
    VkSemaphoreSubmitInfo wait = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                  .semaphore = frame->acquired,
                                  .stageMask = OUTPUT};
    VkSemaphoreSubmitInfo signal = wait;
    signal.semaphore = chain->images[index].drawn;
    VkCommandBufferSubmitInfo commands = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO,
                                          .commandBuffer = frame->commands.buffer};
    VkSubmitInfo2 batch = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
        .waitSemaphoreInfoCount = 1,
        .pWaitSemaphoreInfos = &wait,
        .commandBufferInfoCount = 1,
        .pCommandBufferInfos = &commands,
        .signalSemaphoreInfoCount = 1,
        .pSignalSemaphoreInfos = &signal,
    };
    CHECK(vkResetFences(app.device, 1, &frame->done));
    LOAD(vkQueueBeginDebugUtilsLabelEXT)(app.work.handle, &label);
    CHECK(vkQueueSubmit2(app.work.handle, 1, &batch, frame->done));
    LOAD(vkQueueEndDebugUtilsLabelEXT)(app.work.handle);
    LOAD(vkQueueInsertDebugUtilsLabelEXT)(app.present.handle, &label);
    chain_present(chain, index);
}

int main(void)
{
    VkPhysicalDeviceVulkan13Features features = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
        .privateData = VK_TRUE,
        .synchronization2 = VK_TRUE,
        .dynamicRendering = VK_TRUE};
    Desktop desktop = desktop_open(&(Needs){.name = "modern",
                                            .version = VK_API_VERSION_1_3,
                                            .instance_extension = VK_EXT_DEBUG_UTILS_EXTENSION_NAME,
                                            .validate = true,
                                            .features = &features});
    VkPrivateDataSlotCreateInfo slot = {.sType = VK_STRUCTURE_TYPE_PRIVATE_DATA_SLOT_CREATE_INFO};
    CHECK(vkCreatePrivateDataSlot(app.device, &slot, NULL, &frame_count));
    name_object(VK_OBJECT_TYPE_QUEUE, (uintptr_t)app.present.handle, "present queue");
    desktop_run(desktop, &(Style){build, draw, release});
    vkDestroyPrivateDataSlot(app.device, frame_count, NULL);
    desktop_close(desktop);
    return 0;
}
