// Notes the layout in which dynamic rendering begins, and the stages of the signals after it.
// Validation 1.3.239 follows neither.
#include "rules.h"

// What the latest barrier on a swapchain image left it as.
static struct {
    VkCommandBuffer commands;
    VkImage image;
    VkImageLayout layout;
} latest;

void barriers_note(VkCommandBuffer commands, const VkDependencyInfo *info)
{
    LOCKED();
    for (uint32_t i = 0; i < info->imageMemoryBarrierCount; i++) {
        const VkImageMemoryBarrier2 *barrier = &info->pImageMemoryBarriers[i];
        if (!image_find(barrier->image))
            continue;
        if (barrier->newLayout == VK_IMAGE_LAYOUT_PRESENT_SRC_KHR)
            seen->barriers.last_holds_back = barrier->dstStageMask;
        latest.commands = commands;
        latest.image = barrier->image;
        latest.layout = barrier->newLayout;
    }
}

void barriers_note_rendering(VkCommandBuffer commands, const VkRenderingAttachmentInfo *color)
{
    LOCKED();
    if (commands != latest.commands || image_of_view(color->imageView) != latest.image)
        return;
    latest.commands = VK_NULL_HANDLE; // it may be recorded anew, with no barrier of this kind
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
