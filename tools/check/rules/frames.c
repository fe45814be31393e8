// A frame's calls: acquire, submit and present. A submit or a present is noted before it is passed
// on, because from then on another thread may see its effects.
#include "rules.h"

typedef struct {
    VkQueue handle;
    uint32_t family;
} Queue;

static void *queues;

static void note_queue(VkQueue handle, uint32_t family)
{
    LOCKED();
    ((Queue *)table_add(&queues, handle, sizeof(Queue)))->family = family;
    seen->families_fetched |= family_bit(family);
}

static uint32_t family_of(VkQueue handle)
{
    const Queue *queue = table_find(&queues, handle);
    return queue ? queue->family : 0;
}

static void hook_GetDeviceQueue(VkDevice device, uint32_t family, uint32_t index, VkQueue *out)
{
    next.GetDeviceQueue(device, family, index, out);
    note_queue(*out, family);
}

static void hook_GetDeviceQueue2(VkDevice device, const VkDeviceQueueInfo2 *info, VkQueue *out)
{
    next.GetDeviceQueue2(device, info, out);
    note_queue(*out, info->queueFamilyIndex);
}

// NULL if the program has not fetched the swapchain's images that far.
static Image *image_at(VkSwapchainKHR handle, uint32_t index)
{
    const Swapchain *swapchain = swapchain_find(handle);
    return swapchain && index < swapchain->image_count ? swapchain->images[index] : NULL;
}

static void before_acquire(const char *call, const VkAcquireNextImageInfoKHR *info)
{
    LOCKED();
    sync_before_acquire(info->semaphore);
    const Swapchain *swapchain = swapchain_find(info->swapchain);
    uint32_t held_count = 0;
    for (uint32_t i = 0; swapchain && i < swapchain->image_count; i++)
        held_count += swapchain->images[i]->held;
    const uint32_t drivers_own = offered_capabilities(driver).minImageCount - 1;
    const uint32_t all = swapchain && swapchain->image_count > simulated->images
                             ? swapchain->image_count
                             : simulated->images;
    if (held_count > 0 && held_count + drivers_own >= all && info->timeout == UINT64_MAX)
        found(FOUND_ENDLESS_WAIT, BROKEN_RULE,
              "called %s with no time-out, though it holds %u of the %u images and the driver may "
              "keep the rest for ever. Each image that is acquired has to be presented",
              call, held_count, all);
}

static VkResult after_acquire(const char *call, const VkAcquireNextImageInfoKHR *info,
                              const uint32_t *index, VkResult result)
{
    LOCKED();
    if (result != VK_SUCCESS && result != VK_SUBOPTIMAL_KHR) {
        sync_will_not_signal(info->semaphore, call, result);
        if (result < 0)
            sync_acquire_failed();
        return note_result(call, result);
    }
    Image *image = image_at(info->swapchain, *index);
    if (image) {
        image->held = true;
        image->drawn = image->handed_over = false;
        hazards_acquired(image->handle);
    }
    progress_signals(info->semaphore, 0, image ? image->presented_after : latest_batch);
    progress_signals(info->fence, 0, image ? image->presented_after : latest_batch);
    static const char unknown_image = 0;
    sync_acquired(info->semaphore, info->fence, image ? (const void *)image : &unknown_image);
    object_used(info->semaphore, "last given to an acquire");
    object_used(info->fence, "last given to an acquire");
    record_event((Event){.kind = EVENT_ACQUIRE,
                         .image = *index,
                         .signals = sync_number(info->semaphore),
                         .fence = sync_number(info->fence)});
    return result;
}

static VkResult hook_AcquireNextImageKHR(VkDevice device, VkSwapchainKHR swapchain,
                                         uint64_t timeout, VkSemaphore semaphore, VkFence fence,
                                         uint32_t *index)
{
    const VkAcquireNextImageInfoKHR info = {
        .swapchain = swapchain, .timeout = timeout, .semaphore = semaphore, .fence = fence};
    before_acquire("vkAcquireNextImageKHR", &info);
    return after_acquire(
        "vkAcquireNextImageKHR", &info, index,
        next.AcquireNextImageKHR(device, swapchain, timeout, semaphore, fence, index));
}

static VkResult hook_AcquireNextImage2KHR(VkDevice device, const VkAcquireNextImageInfoKHR *info,
                                          uint32_t *index)
{
    before_acquire("vkAcquireNextImage2KHR", info);
    return after_acquire("vkAcquireNextImage2KHR", info, index,
                         next.AcquireNextImage2KHR(device, info, index));
}

// A batch that leaves the images alone may pass its wait on by what it signals, whatever the
// stages.
static void note_wait(Event *event, VkSemaphore semaphore, uint64_t value,
                      VkPipelineStageFlags2 stages, bool touches_image)
{
    if (!sync_is_timeline(semaphore))
        event->waits = sync_number(semaphore);
    hazards_waited();
    accesses_waited(semaphore, value, stages);
    sync_waited(semaphore, touches_image ? stages : VK_PIPELINE_STAGE_ALL_COMMANDS_BIT);
}

static void note_signal(Event *event, VkSemaphore semaphore, uint64_t value)
{
    progress_signals(semaphore, value, latest_batch);
    if (sync_is_timeline(semaphore)) {
        event->fence = sync_number(semaphore);
        event->timeline = true;
        event->value = value;
        sync_promised(semaphore, value);
        pacing_signalled(semaphore, value);
    } else {
        event->signals = sync_number(semaphore);
        using_presents_semaphore |= sync_was_presented(semaphore);
        sync_signalled(semaphore);
    }
}

static void end_batch(Event event, uint32_t command_buffers)
{
    record_event(event);
    sync_submitted(VK_NULL_HANDLE, command_buffers > 0);
}

static void note_batch(VkQueue queue, const VkSubmitInfo *batch, VkFence fence)
{
    const VkTimelineSemaphoreSubmitInfo *values =
        find_in_chain(batch->pNext, VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO);
    Event event = {.kind = EVENT_SUBMIT, .fence = sync_number(fence)};
    latest_batch++;
    bool touches_image = false;
    for (uint32_t i = 0; batch->pCommandBuffers && i < batch->commandBufferCount; i++)
        touches_image |= commands_touch_image(batch->pCommandBuffers[i]);
    for (uint32_t i = 0; batch->pWaitSemaphores && i < batch->waitSemaphoreCount; i++) {
        const bool has_value =
            values && values->pWaitSemaphoreValues && i < values->waitSemaphoreValueCount;
        note_wait(&event, batch->pWaitSemaphores[i],
                  has_value ? values->pWaitSemaphoreValues[i] : 0,
                  batch->pWaitDstStageMask ? batch->pWaitDstStageMask[i]
                                           : VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                  touches_image);
    }
    for (uint32_t i = 0; batch->pCommandBuffers && i < batch->commandBufferCount; i++)
        commands_submitted(batch->pCommandBuffers[i], family_of(queue));
    for (uint32_t i = 0; batch->pSignalSemaphores && i < batch->signalSemaphoreCount; i++) {
        const bool has_value =
            values && values->pSignalSemaphoreValues && i < values->signalSemaphoreValueCount;
        note_signal(&event, batch->pSignalSemaphores[i],
                    has_value ? values->pSignalSemaphoreValues[i] : 0);
    }
    end_batch(event, batch->commandBufferCount);
}

static void note_batch2(VkQueue queue, const VkSubmitInfo2 *batch, VkFence fence)
{
    const VkSemaphoreSubmitInfo *waits = batch->pWaitSemaphoreInfos;
    const VkSemaphoreSubmitInfo *signals = batch->pSignalSemaphoreInfos;
    Event event = {.kind = EVENT_SUBMIT, .fence = sync_number(fence)};
    latest_batch++;
    bool touches_image = false;
    for (uint32_t i = 0; batch->pCommandBufferInfos && i < batch->commandBufferInfoCount; i++)
        touches_image |= commands_touch_image(batch->pCommandBufferInfos[i].commandBuffer);
    for (uint32_t i = 0; waits && i < batch->waitSemaphoreInfoCount; i++)
        note_wait(&event, waits[i].semaphore, waits[i].value, waits[i].stageMask, touches_image);
    for (uint32_t i = 0; batch->pCommandBufferInfos && i < batch->commandBufferInfoCount; i++)
        commands_submitted(batch->pCommandBufferInfos[i].commandBuffer, family_of(queue));
    for (uint32_t i = 0; signals && i < batch->signalSemaphoreInfoCount; i++)
        note_signal(&event, signals[i].semaphore, signals[i].value);
    if (touches_image)
        barriers_note_signals(batch);
    end_batch(event, batch->commandBufferInfoCount);
}

static void note_uses(const void *handles, uint32_t count, const char *use)
{
    for (uint32_t i = 0; handles && i < count; i++)
        object_used(((const void *const *)handles)[i], use);
}

static void note_uses2(const VkSubmitInfo2 *batch)
{
    for (uint32_t i = 0; batch->pCommandBufferInfos && i < batch->commandBufferInfoCount; i++)
        object_used(batch->pCommandBufferInfos[i].commandBuffer, "last submitted");
    for (uint32_t i = 0; batch->pWaitSemaphoreInfos && i < batch->waitSemaphoreInfoCount; i++)
        object_used(batch->pWaitSemaphoreInfos[i].semaphore, "last waited for");
    for (uint32_t i = 0; batch->pSignalSemaphoreInfos && i < batch->signalSemaphoreInfoCount; i++)
        object_used(batch->pSignalSemaphoreInfos[i].semaphore, "last signalled");
}

// Counted only now, so that validation has had its say on a submit that the command can see.
static VkResult after_submit(const char *call, VkResult result, VkFence fence, bool has_commands)
{
    using_presents_semaphore = false;
    object_used(fence, "last submitted");
    if (result < 0) {
        sync_will_not_signal(fence, call, result);
        accesses_finished(EVERY_BATCH); // what it noted will never run
    }
    seen->submits += result == VK_SUCCESS && has_commands;
    notify_command();
    return note_result(call, result);
}

static VkResult hook_QueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *batches,
                                 VkFence fence)
{
    {
        LOCKED();
        for (uint32_t i = 0; batches && i < count; i++)
            note_batch(queue, &batches[i], fence);
        sync_submitted(fence, false);
        progress_signals(fence, 0, latest_batch);
    }
    const VkResult result = next.QueueSubmit(queue, count, batches, fence);
    LOCKED();
    bool has_commands = false;
    for (uint32_t i = 0; batches && i < count; i++) {
        has_commands |= batches[i].commandBufferCount > 0;
        note_uses(batches[i].pCommandBuffers, batches[i].commandBufferCount, "last submitted");
        note_uses(batches[i].pWaitSemaphores, batches[i].waitSemaphoreCount, "last waited for");
        note_uses(batches[i].pSignalSemaphores, batches[i].signalSemaphoreCount, "last signalled");
        for (uint32_t j = 0; result < 0 && j < batches[i].signalSemaphoreCount; j++)
            sync_will_not_signal(batches[i].pSignalSemaphores[j], "vkQueueSubmit", result);
    }
    return after_submit("vkQueueSubmit", result, fence, has_commands);
}

static VkResult hook_QueueSubmit2(VkQueue queue, uint32_t count, const VkSubmitInfo2 *batches,
                                  VkFence fence)
{
    {
        LOCKED();
        for (uint32_t i = 0; batches && i < count; i++)
            note_batch2(queue, &batches[i], fence);
        sync_submitted(fence, false);
        progress_signals(fence, 0, latest_batch);
    }
    const VkResult result = next.QueueSubmit2(queue, count, batches, fence);
    LOCKED();
    bool has_commands = false;
    for (uint32_t i = 0; batches && i < count; i++) {
        has_commands |= batches[i].commandBufferInfoCount > 0;
        note_uses2(&batches[i]);
        for (uint32_t j = 0; result < 0 && j < batches[i].signalSemaphoreInfoCount; j++)
            sync_will_not_signal(batches[i].pSignalSemaphoreInfos[j].semaphore, "vkQueueSubmit2",
                                 result);
    }
    return after_submit("vkQueueSubmit2", result, fence, has_commands);
}

static VkResult hook_DeviceWaitIdle(VkDevice device)
{
    const VkResult result = next.DeviceWaitIdle(device);
    sync_release(NULL);
    accesses_finished(EVERY_BATCH);
    return result;
}

static VkResult hook_QueueWaitIdle(VkQueue queue)
{
    const VkResult result = next.QueueWaitIdle(queue);
    sync_release(NULL);
    accesses_finished(EVERY_BATCH);
    return result;
}

static Clue storing_clue(const Image *image)
{
    return (Clue){.field = "VkAttachmentDescription.storeOp",
                  .other = image->pass ? object_origin(image->pass).other
                                       : site_of(seen, "vkCmdBeginRendering"),
                  .role = "the pass is described here",
                  .other_first = true};
}

static void judge_image(const Image *image, uint32_t family, bool waits)
{
    const Clue drawing = {.other = site_of(seen, "vkQueueSubmit"),
                          .role = "the drawing was submitted here"};
    if (!image->drawn)
        note_oddity((Clue){.other = site_of(seen, "vkCmdBeginRenderPass"),
                           .role = "the framebuffer, and so the image, is chosen here"},
                    "Nothing that was submitted since this image's acquire has drawn on it.");
    if (image->drawn && !waits && image->cpu_waits == sync_cpu_waits())
        found_with(drawing, FOUND_SYNC_MISUSE, BROKEN_RULE,
                   "presented an image without waiting for its drawing, by semaphore or by fence");
    const uint32_t sharing = image->swapchain->sharing_families;
    if (image->drawn && sharing && ((family_bit(image->family) | family_bit(family)) & ~sharing))
        found_with((Clue){.field = "VkSwapchainCreateInfoKHR.pQueueFamilyIndices",
                          .other = object_origin(image->swapchain->handle).other,
                          .role = "the swapchain was made here",
                          .should = "List in pQueueFamilyIndices the families that were chosen to "
                                    "draw and to present.",
                          .other_first = true},
                   FOUND_SWAPCHAIN_MISUSE, BROKEN_RULE,
                   "drew in queue family %u and presented in family %u, but its images are not "
                   "shared with family %u",
                   image->family, family, sharing & family_bit(family) ? image->family : family);
    if (image->drawn && image->family != family && !sharing && !image->handed_over)
        found_with(
            object_origin(image->swapchain->handle), FOUND_SWAPCHAIN_MISUSE, BROKEN_RULE,
            "drew in queue family %u and presented in family %u, but the image is exclusive and "
            "was not handed over",
            image->family, family);
    if (image->discarded)
        found_with(
            storing_clue(image), FOUND_NOT_STORED, BROKEN_RULE,
            "presented an image that its last render pass had not stored: storeOp is DONT_CARE");
}

static void before_present(VkQueue queue, const VkPresentInfoKHR *info)
{
    LOCKED();
    if (table_find(&queues, queue) && seen->devices.made == 1)
        judge_presenting(family_presents(driver, simulated->gpu, family_of(queue)));
    for (uint32_t i = 0; info->pSwapchains && info->pImageIndices && i < info->swapchainCount;
         i++) {
        const uint32_t index = info->pImageIndices[i];
        Image *image = image_at(info->pSwapchains[i], index);
        if (image ? !image->held : index >= simulated->images)
            found_with((Clue){.field = "VkPresentInfoKHR.pImageIndices"}, FOUND_SWAPCHAIN_MISUSE,
                       BROKEN_RULE, "presented image %u, which it had not acquired", index);
        if (!image)
            continue;
        image->held = false;
        image->presented_after = latest_batch;
        sync_presented(info, image, index);
        hazards_presented(image->handle);
        judge_image(image, family_of(queue), info->waitSemaphoreCount > 0);
        const bool waits = info->waitSemaphoreCount > 0 && info->pWaitSemaphores;
        record_event((Event){.kind = EVENT_PRESENT,
                             .image = index,
                             .waits = waits ? sync_number(info->pWaitSemaphores[0]) : 0});
    }
}

static VkResult hook_QueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *info)
{
    before_present(queue, info);
    const VkResult result = next.QueuePresentKHR(queue, info);
    LOCKED();
    note_uses(info->pWaitSemaphores, info->waitSemaphoreCount, "last given to a present");

    // A present that ran out of memory has not happened.
    for (uint32_t i = 0; result == VK_ERROR_OUT_OF_HOST_MEMORY && i < info->swapchainCount; i++) {
        Image *image = image_at(info->pSwapchains[i], info->pImageIndices[i]);
        if (image) {
            image->held = true;
            sync_release(image);
        }
    }
    return note_result("vkQueuePresentKHR", result);
}

const Hook frame_hooks[] = {
    HOOK(GetDeviceQueue),      HOOK(GetDeviceQueue2),
    HOOK(AcquireNextImageKHR), HOOK(AcquireNextImage2KHR),
    HOOK(QueueSubmit),         HOOK(QueueSubmit2),
    HOOK(QueueWaitIdle),       HOOK(DeviceWaitIdle),
    HOOK(QueuePresentKHR),     {0},
};
