// The simulated presentation engine: acquire and present.
#include "driver.h"

#include <time.h>
#include <unistd.h>

#define NO_IMAGE UINT32_MAX
#define SCRAMBLED_FRAMES 16

#define NANOSECONDS UINT64_C(1000000000)

// A spell of slow images ends after so many time-outs, or once they have taken so long.
#define MOST_TIMEOUTS 3
#define ENOUGH_NANOSECONDS 100000000u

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
    static uint32_t last_out_of_date;
    if (trouble_is(OFTEN_OUT_OF_DATE) && simulated->frames >= last_out_of_date + 2) {
        last_out_of_date = simulated->frames;
        swapchain->out_of_date = true;
    }
    if (trouble_due(EVERY_SURFACE_LOST) || trouble_due(NEW_SURFACE_UNUSABLE))
        swapchain->surface->lost = true;
    if (trouble_due(SUBOPTIMAL_ONCE) || trouble_is(SUBOPTIMAL_FOR_EVER))
        swapchain->suboptimal = true;
}

// What the driver has to say about this swapchain now.
static VkResult result_due(Swapchain *swapchain, const char *call, bool presenting)
{
    if (device_is_lost())
        return tell_trouble(call, VK_ERROR_DEVICE_LOST);
    start_trouble(swapchain, presenting);
    const VkExtent2D window = surface_capabilities(swapchain->surface).currentExtent;
    if (swapchain->surface->lost)
        return tell_trouble(call, VK_ERROR_SURFACE_LOST_KHR);
    if (window.width == 0) {
        swapchain->out_of_date = true;
        return tell_trouble(call, VK_ERROR_OUT_OF_DATE_KHR);
    }

    const bool misfit = !same_extent(window, swapchain->extent);
    swapchain->out_of_date |= misfit && driver->resize == RESIZE_OUT_OF_DATE;
    swapchain->suboptimal |= misfit && driver->resize == RESIZE_SUBOPTIMAL;
    if (swapchain->out_of_date || (swapchain->retired && !presenting))
        return tell_trouble(call, VK_ERROR_OUT_OF_DATE_KHR);
    const bool passing = !presenting && trouble_due(ACQUIRE_SUBOPTIMAL);
    return swapchain->suboptimal || passing ? tell_trouble(call, VK_SUBOPTIMAL_KHR) : VK_SUCCESS;
}

// The lowest score is handed out next. In rotation that is the image shown longest ago. Shuffled,
// the order is scrambled at first, and later two images take turns while the others starve.
static uint32_t score(const Image *image, uint32_t index)
{
    const uint32_t frame = simulated->frames;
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

static bool image_is_slow(uint64_t timeout)
{
    static uint32_t timeouts;
    static uint64_t spent;
    if (!trouble_is(ACQUIRE_TIMES_OUT) || timeout >= SLOW_IMAGE_SECONDS * NANOSECONDS ||
        timeouts == MOST_TIMEOUTS || spent >= ENOUGH_NANOSECONDS)
        return false;
    timeouts++;
    spent += timeout;
    return true;
}

// VK_NOT_READY if there is no image to be had in the time.
static VkResult take_image(const char *call, const VkAcquireNextImageInfoKHR *info, uint32_t *index)
{
    LOCKED();
    Swapchain *swapchain = (Swapchain *)info->swapchain;
    if (out_of_memory(call))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const VkResult result = result_due(swapchain, call, false);
    if (result < 0)
        return result;
    if (image_is_slow(info->timeout)) {
        tell_trouble(call, info->timeout == 0 ? VK_NOT_READY : VK_TIMEOUT);
        return VK_NOT_READY;
    }
    const uint32_t picked = pick_image(swapchain);
    if (picked == NO_IMAGE)
        return VK_NOT_READY;

    Image *image = &swapchain->images[picked];
    image->held = true;
    if (image->presented_at == 0)
        pixels_scribble(swapchain, image);
    *index = picked;
    const VkResult signalled = signal_now(swapchain->device, info->semaphore, info->fence);
    return signalled < 0 ? signalled : result;
}

static VkResult acquire(const char *call, const VkAcquireNextImageInfoKHR *info, uint32_t *index)
{
    const VkResult result = take_image(call, info, index);
    if (result != VK_NOT_READY || info->timeout == 0)
        return result;
    struct timespec rest = {(time_t)(info->timeout / NANOSECONDS),
                            (long)(info->timeout % NANOSECONDS)};
    while (nanosleep(&rest, &rest) != 0) {
    }
    return VK_TIMEOUT;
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

static VkResult present_one(Swapchain *swapchain, uint32_t index)
{
    LOCKED();
    if (index >= swapchain->image_count || !swapchain->images[index].held)
        return VK_ERROR_OUT_OF_DATE_KHR;
    Image *image = &swapchain->images[index];
    image->held = false;
    const VkResult result = result_due(swapchain, "vkQueuePresentKHR", true);
    if (result >= 0) {
        pixels_deliver(swapchain, image);
        image->presented_at = ++simulated->frames;
        notify_command();
    }
    return result;
}

// Books the next free moment for a frame, and returns how long it is until then.
static double seconds_to_turn(void)
{
    LOCKED();
    static double due;
    const double now = seconds_now(), turn = due > now ? due : now;
    due = turn + (orders->on_screen ? SECONDS_PER_FRAME_ON_SCREEN : SECONDS_PER_FRAME);
    return turn - now;
}

static VkResult hook_QueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *info)
{
    usleep((useconds_t)(seconds_to_turn() * 1e6));
    VkResult refused = VK_SUCCESS;
    if (out_of_memory("vkQueuePresentKHR"))
        refused = VK_ERROR_OUT_OF_HOST_MEMORY;
    else if (device_is_lost())
        refused = VK_ERROR_DEVICE_LOST;
    else // it waits for its semaphores even if the swapchain is then out of date
        refused = queue_finish((Queue *)queue, info->waitSemaphoreCount, info->pWaitSemaphores);

    VkResult worst = VK_SUCCESS;
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        const VkResult result =
            refused < 0 ? refused
                        : present_one((Swapchain *)info->pSwapchains[i], info->pImageIndices[i]);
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
