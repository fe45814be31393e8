// Notes the barriers around dynamic rendering, and the stages of the signals after it. Validation
// 1.3.239 follows neither.
#include "rules.h"

// What the latest barrier on a swapchain image left it as.
static struct {
    VkCommandBuffer commands;
    VkImage image;
    VkImageLayout layout;
} latest;

static void note_barrier(VkCommandBuffer commands, const VkImageMemoryBarrier2 *given)
{
    const Barrier barrier = {.known = true,
                             .from = given->oldLayout,
                             .to = given->newLayout,
                             .source_stages = given->srcStageMask,
                             .destination_stages = given->dstStageMask,
                             .source_access = given->srcAccessMask,
                             .destination_access = given->dstAccessMask,
                             .recorded = this_call.stack};
    if (barrier.to == VK_IMAGE_LAYOUT_PRESENT_SRC_KHR)
        seen->barriers.last = barrier;
    else if (barrier.from == VK_IMAGE_LAYOUT_UNDEFINED ||
             barrier.from == VK_IMAGE_LAYOUT_PRESENT_SRC_KHR)
        seen->barriers.first = barrier;
    else
        seen->barriers.has_others = true;
    latest.commands = commands;
    latest.image = given->image;
    latest.layout = barrier.to;
}

void barriers_note(VkCommandBuffer commands, const VkDependencyInfo *info)
{
    LOCKED();
    seen->barriers.has_others |= info->memoryBarrierCount > 0;
    for (uint32_t i = 0; i < info->imageMemoryBarrierCount; i++)
        if (image_find(info->pImageMemoryBarriers[i].image))
            note_barrier(commands, &info->pImageMemoryBarriers[i]);
}

void barriers_note_rendering(VkCommandBuffer commands, const VkRenderingAttachmentInfo *color)
{
    LOCKED();
    if (commands != latest.commands || image_of_view(color->imageView) != latest.image)
        return;
    seen->barriers.drawn_in = color->imageLayout;
    seen->barriers.was_in = latest.layout;
}

void barriers_note_signals(const VkSubmitInfo2 *batch)
{
    LOCKED();
    Barriers *barriers = &seen->barriers;
    for (uint32_t i = 0; batch->pSignalSemaphoreInfos && i < batch->signalSemaphoreInfoCount; i++) {
        const VkSemaphoreSubmitInfo *signal = &batch->pSignalSemaphoreInfos[i];
        if (sync_is_timeline(signal->semaphore)) {
            barriers->signals_timeline = true;
            barriers->timeline_stages |= signal->stageMask;
        } else {
            barriers->signals_binary = true;
            barriers->binary_stages |= signal->stageMask;
        }
    }
}
