// The simulated queues. Each has a handle of its own, and all lead to lavapipe's single one.
#include "layer.h"

uint32_t drawing_family;
static Queue *queues;

VkQueue real_queue(VkDevice device)
{
    VkQueue queue;
    next.GetDeviceQueue(device, 0, 0, &queue);
    return queue;
}

static void hook_GetDeviceQueue(VkDevice device, uint32_t family, uint32_t index, VkQueue *out)
{
    LOCKED();
    Queue *queue = queues;
    while (queue && (queue->device != device || queue->family != family || queue->index != index))
        queue = queue->link;
    if (!queue) {
        queue = allocate(1, sizeof *queue);
        *queue = (Queue){*(void **)device, device, real_queue(device), family, index, queues};
        queues = queue;
    }
    *out = (VkQueue)queue;
}

static void hook_GetDeviceQueue2(VkDevice device, const VkDeviceQueueInfo2 *info, VkQueue *out)
{
    hook_GetDeviceQueue(device, info->queueFamilyIndex, info->queueIndex, out);
}

void queues_forget(VkDevice device)
{
    LOCKED();
    for (Queue **at = &queues; *at;) {
        Queue *queue = *at;
        if (queue->device == device) {
            *at = queue->link;
            free(queue);
        } else {
            at = &queue->link;
        }
    }
}

static VkResult refusal(const char *call)
{
    if (out_of_memory(call))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (trouble_due(DEVICE_LOST) || device_is_lost())
        return repeat_bad_news(call, VK_ERROR_DEVICE_LOST);
    return VK_SUCCESS;
}

static void note_wait(Event *event, VkSemaphore semaphore, VkPipelineStageFlags2 stages)
{
    if (!sync_is_timeline(semaphore))
        event->waits = sync_number(semaphore);
    sync_waited(semaphore, stages);
}

static void note_signal(Event *event, VkSemaphore semaphore, uint64_t value)
{
    if (sync_is_timeline(semaphore)) {
        event->fence = sync_number(semaphore);
        event->timeline = true;
        event->value = value;
    } else {
        event->signals = sync_number(semaphore);
        sync_signalled(semaphore);
    }
}

static void note_batch(const Queue *queue, Event event, uint32_t command_buffers)
{
    record_event(event);
    if (command_buffers == 0)
        return;
    sync_submitted(VK_NULL_HANDLE, true);
    drawing_family = queue->family;
    report->submits++;
    ring_bell();
}

static VkResult hook_QueueSubmit(VkQueue handle, uint32_t count, const VkSubmitInfo *batches,
                                 VkFence fence)
{
    LOCKED();
    const Queue *queue = (const Queue *)handle;
    const VkResult refused = refusal("vkQueueSubmit");
    if (refused != VK_SUCCESS)
        return refused;
    for (const VkSubmitInfo *batch = batches; batch < batches + count; batch++) {
        const VkTimelineSemaphoreSubmitInfo *values =
            find_in_chain(batch->pNext, VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO);
        Event event = {.kind = EVENT_SUBMIT, .fence = sync_number(fence)};
        for (uint32_t i = 0; i < batch->waitSemaphoreCount; i++)
            note_wait(&event, batch->pWaitSemaphores[i], batch->pWaitDstStageMask[i]);
        for (uint32_t i = 0; i < batch->signalSemaphoreCount; i++) {
            const bool has_value = values && i < values->signalSemaphoreValueCount;
            note_signal(&event, batch->pSignalSemaphores[i],
                        has_value ? values->pSignalSemaphoreValues[i] : 0);
        }
        note_batch(queue, event, batch->commandBufferCount);
    }
    sync_submitted(fence, false);
    return next.QueueSubmit(queue->real, count, batches, fence);
}

static VkResult hook_QueueSubmit2(VkQueue handle, uint32_t count, const VkSubmitInfo2 *batches,
                                  VkFence fence)
{
    LOCKED();
    const Queue *queue = (const Queue *)handle;
    const VkResult refused = refusal("vkQueueSubmit2");
    if (refused != VK_SUCCESS)
        return refused;
    for (const VkSubmitInfo2 *batch = batches; batch < batches + count; batch++) {
        const VkSemaphoreSubmitInfo *waits = batch->pWaitSemaphoreInfos;
        const VkSemaphoreSubmitInfo *signals = batch->pSignalSemaphoreInfos;
        Event event = {.kind = EVENT_SUBMIT, .fence = sync_number(fence)};
        for (uint32_t i = 0; i < batch->waitSemaphoreInfoCount; i++)
            note_wait(&event, waits[i].semaphore, waits[i].stageMask);
        for (uint32_t i = 0; i < batch->signalSemaphoreInfoCount; i++)
            note_signal(&event, signals[i].semaphore, signals[i].value);
        note_batch(queue, event, batch->commandBufferInfoCount);
    }
    sync_submitted(fence, false);
    return next.QueueSubmit2(queue->real, count, batches, fence);
}

static VkResult hook_DeviceWaitIdle(VkDevice device)
{
    LOCKED();
    const VkResult result = next.DeviceWaitIdle(device);
    sync_release(NULL);
    return device_is_lost() ? VK_ERROR_DEVICE_LOST : result;
}

static VkResult hook_QueueWaitIdle(VkQueue queue)
{
    return hook_DeviceWaitIdle(((const Queue *)queue)->device);
}

static VkResult hook_CreateCommandPool(VkDevice device, const VkCommandPoolCreateInfo *info,
                                       const VkAllocationCallbacks *allocator, VkCommandPool *pool)
{
    if (out_of_memory("vkCreateCommandPool"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkCommandPoolCreateInfo real = *info;
    real.queueFamilyIndex = 0;
    return next.CreateCommandPool(device, &real, allocator, pool);
}

// Names and labels stop here, since they may be for handles that lavapipe has never seen.
static VkResult drop_name(VkDevice device, const void *info)
{
    (void)device;
    (void)info;
    return VK_SUCCESS;
}

static void drop_label(VkQueue queue)
{
    (void)queue;
}

const Hook queue_hooks[] = {
    HOOK(GetDeviceQueue),
    HOOK(GetDeviceQueue2),
    HOOK(QueueSubmit),
    HOOK(QueueSubmit2),
    HOOK(QueueWaitIdle),
    HOOK(DeviceWaitIdle),
    HOOK(CreateCommandPool),
    {"vkSetDebugUtilsObjectNameEXT", (PFN_vkVoidFunction)drop_name},
    {"vkSetDebugUtilsObjectTagEXT", (PFN_vkVoidFunction)drop_name},
    {"vkQueueBeginDebugUtilsLabelEXT", (PFN_vkVoidFunction)drop_label},
    {"vkQueueEndDebugUtilsLabelEXT", (PFN_vkVoidFunction)drop_label},
    {"vkQueueInsertDebugUtilsLabelEXT", (PFN_vkVoidFunction)drop_label},
    {0},
};
