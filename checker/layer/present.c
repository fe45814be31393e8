// The simulated presentation engine: acquire and present.
#include "layer.h"

#include <unistd.h>

#define NO_IMAGE UINT32_MAX
#define SCRAMBLED_FRAMES 16

// Frames are paced, so that a program cannot starve the checker or its neighbours.
#define SECONDS_PER_FRAME 0.003
#define SECONDS_PER_FRAME_ON_SCREEN (1.0 / 60)

static void start_trouble(Swapchain *swapchain, bool presenting)
{
    if (trouble_due(presenting ? PRESENT_SURFACE_LOST : ACQUIRE_SURFACE_LOST))
        swapchain->surface->lost = true;
    if (trouble_due(presenting ? PRESENT_OUT_OF_DATE : ACQUIRE_OUT_OF_DATE))
        swapchain->out_of_date = true;
    if (presenting)
        return;
    if (trouble_due(QUERY_SURFACE_LOST) || trouble_due(CREATE_SURFACE_LOST) ||
        trouble_due(EXTENT_RACE))
        swapchain->out_of_date = true;
    if (trouble_due(EVERY_SURFACE_LOST))
        swapchain->surface->lost = true;
    if (trouble_due(SUBOPTIMAL_ONCE) || trouble_is(SUBOPTIMAL_FOR_EVER))
        swapchain->suboptimal = true;
}

// What the driver has to say about this swapchain now.
static VkResult news(Swapchain *swapchain, const char *call, bool presenting)
{
    if (device_is_lost())
        return repeat_bad_news(call, VK_ERROR_DEVICE_LOST);
    start_trouble(swapchain, presenting);
    const VkExtent2D window = surface_capabilities(swapchain->surface).currentExtent;
    if (swapchain->surface->lost)
        return repeat_bad_news(call, VK_ERROR_SURFACE_LOST_KHR);
    if (window.width == 0) {
        swapchain->out_of_date = true;
        return tell_trouble(call, VK_ERROR_OUT_OF_DATE_KHR); // trying again later is fair
    }

    const bool misfit = !same_extent(window, swapchain->extent);
    swapchain->out_of_date |= misfit && driver->resize == RESIZE_OUT_OF_DATE;
    swapchain->suboptimal |= misfit && driver->resize == RESIZE_SUBOPTIMAL;
    if (swapchain->out_of_date || (swapchain->retired && !presenting))
        return repeat_bad_news(call, VK_ERROR_OUT_OF_DATE_KHR);
    return swapchain->suboptimal ? tell_trouble(call, VK_SUBOPTIMAL_KHR) : VK_SUCCESS;
}

// The lowest score is handed out next. In rotation that is the image shown longest ago. Shuffled,
// the order is scrambled at first, and later two images take turns while the others starve.
static uint32_t score(const Image *image, uint32_t index)
{
    const uint32_t frame = report->frames;
    if (image->presented_at == frame && frame > 0)
        return UINT32_MAX; // on the screen
    if (!driver->shuffled_images)
        return image->presented_at;
    if (frame < SCRAMBLED_FRAMES)
        return ((frame + 1) * (index + 7) * 2654435761u >> 13) % 251;
    return frame - image->presented_at;
}

static uint32_t pick_image(const Swapchain *swapchain)
{
    uint32_t best = NO_IMAGE;
    for (uint32_t i = 0; i < swapchain->image_count; i++)
        if (!swapchain->images[i].held &&
            (best == NO_IMAGE ||
             score(&swapchain->images[i], i) < score(&swapchain->images[best], best)))
            best = i;
    return best;
}

static VkResult acquire(const char *call, const VkAcquireNextImageInfoKHR *info, uint32_t *index)
{
    LOCKED();
    Swapchain *swapchain = (Swapchain *)info->swapchain;
    if (out_of_memory(call))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const VkResult result = news(swapchain, call, false);
    if (result < 0)
        return result;

    const uint32_t picked = pick_image(swapchain);
    if (picked == NO_IMAGE) {
        if (info->timeout == UINT64_MAX)
            fault("hangs in %s: it holds every image, and has presented none of them", call);
        return info->timeout == 0 ? VK_NOT_READY : VK_TIMEOUT;
    }
    Image *image = &swapchain->images[picked];
    image->held = true;
    if (image->presented_at == 0)
        pixels_scribble(swapchain, image);
    *index = picked;

    sync_acquired(info->semaphore, info->fence, image);
    record_event((Event){.kind = EVENT_ACQUIRE,
                         .image = picked,
                         .signals = sync_number(info->semaphore),
                         .fence = sync_number(info->fence)});
    const VkSubmitInfo signal = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .signalSemaphoreCount = info->semaphore ? 1 : 0,
        .pSignalSemaphores = &info->semaphore,
    };
    const VkResult submitted =
        next.QueueSubmit(real_queue(swapchain->device), 1, &signal, info->fence);
    return submitted < 0 ? submitted : result;
}

static VkResult hook_AcquireNextImageKHR(VkDevice device, VkSwapchainKHR swapchain,
                                         uint64_t timeout, VkSemaphore semaphore, VkFence fence,
                                         uint32_t *index)
{
    (void)device;
    const VkAcquireNextImageInfoKHR info = {
        .swapchain = swapchain, .timeout = timeout, .semaphore = semaphore, .fence = fence};
    return acquire("vkAcquireNextImageKHR", &info, index);
}

static VkResult hook_AcquireNextImage2KHR(VkDevice device, const VkAcquireNextImageInfoKHR *info,
                                          uint32_t *index)
{
    (void)device;
    return acquire("vkAcquireNextImage2KHR", info, index);
}

// A present waits for its semaphores even when it then fails.
static void await_drawing(const Queue *queue, const VkPresentInfoKHR *info)
{
    VkPipelineStageFlags *stages = allocate(info->waitSemaphoreCount, sizeof *stages);
    for (uint32_t i = 0; i < info->waitSemaphoreCount; i++)
        stages[i] = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    const VkSubmitInfo wait = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .waitSemaphoreCount = info->waitSemaphoreCount,
        .pWaitSemaphores = info->pWaitSemaphores,
        .pWaitDstStageMask = stages,
    };
    VkFence done = ((const Swapchain *)info->pSwapchains[0])->done;
    next.QueueSubmit(queue->real, 1, &wait, done);
    next.WaitForFences(queue->device, 1, &done, VK_TRUE, UINT64_MAX);
    next.ResetFences(queue->device, 1, &done);
    free(stages);
}

static VkResult present_one(const Queue *queue, const VkPresentInfoKHR *info, uint32_t which)
{
    Swapchain *swapchain = (Swapchain *)info->pSwapchains[which];
    const uint32_t index = info->pImageIndices[which];
    if (index >= swapchain->image_count || !swapchain->images[index].held) {
        fault("presented image %u, which it had not acquired", index);
        return VK_ERROR_OUT_OF_DATE_KHR;
    }
    if (queue->family != drawing_family && report->submits > 0 && !swapchain->concurrent &&
        !ownership_transferred)
        fault("drew in queue family %u and presented in family %u, but the image is exclusive and "
              "was not handed over",
              drawing_family, queue->family);

    Image *image = &swapchain->images[index];
    image->held = false;
    sync_presented(info, image, index);
    record_event(
        (Event){.kind = EVENT_PRESENT,
                .image = index,
                .waits = info->waitSemaphoreCount ? sync_number(info->pWaitSemaphores[0]) : 0});
    const VkResult result = news(swapchain, "vkQueuePresentKHR", true);
    if (result >= 0) {
        pixels_deliver(swapchain, image);
        image->presented_at = ++report->frames;
        ring_bell();
    }
    return result;
}

static void keep_pace(void)
{
    static double due;
    const double early = due - seconds_now();
    if (early > 0)
        usleep((useconds_t)(early * 1e6));
    due = seconds_now() + (shared->on_screen ? SECONDS_PER_FRAME_ON_SCREEN : SECONDS_PER_FRAME);
}

static VkResult hook_QueuePresentKHR(VkQueue handle, const VkPresentInfoKHR *info)
{
    keep_pace();
    LOCKED();
    const Queue *queue = (const Queue *)handle;
    if (out_of_memory("vkQueuePresentKHR"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (device_is_lost())
        return repeat_bad_news("vkQueuePresentKHR", VK_ERROR_DEVICE_LOST);
    await_drawing(queue, info);

    VkResult worst = VK_SUCCESS;
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        const VkResult result = present_one(queue, info, i);
        if (info->pResults)
            info->pResults[i] = result;
        if (result != VK_SUCCESS && worst >= 0)
            worst = result;
    }
    return worst;
}

const Hook present_hooks[] = {
    HOOK(AcquireNextImageKHR),
    HOOK(AcquireNextImage2KHR),
    HOOK(QueuePresentKHR),
    {0},
};
