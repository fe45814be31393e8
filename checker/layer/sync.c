// Follows semaphores and fences, for the faults that validation misses or that would only hang.
#include "layer.h"

#define ONE_SECOND 1000000000u

typedef struct Sync {
    const void *handle;
    uint32_t number;
    bool timeline;
    bool unsubmitted;       // a fence that nothing is going to signal
    bool acquire_pending;   // a semaphore that an acquire signals, and nothing has waited for
    bool acquire_fenced;    // that acquire had a fence too
    const void *acquired;   // the image that this says is free, until something waits for that
    const void *presenting; // the image whose present may still be using this semaphore
    uint32_t image_index;
    struct Sync *link;
} Sync;

static Sync *objects;
static uint32_t semaphores_made, fences_made;
static bool work_unawaited;
static const void *last_fence; // of the latest submit that had one
static bool last_awaited = true;

// For VK_NULL_HANDLE or an unknown handle, a blank that may be written to.
static Sync *find(const void *handle)
{
    static Sync blank;
    for (Sync *sync = objects; sync; sync = sync->link)
        if (sync->handle == handle)
            return sync;
    blank = (Sync){0};
    return &blank;
}

static void add(Sync sync)
{
    sync.link = objects;
    objects = allocate(1, sizeof sync);
    *objects = sync;
}

static void forget(const void *handle)
{
    LOCKED();
    for (Sync **at = &objects; *at; at = &(*at)->link) {
        Sync *sync = *at;
        if (sync->handle == handle) {
            *at = sync->link;
            free(sync);
            return;
        }
    }
}

uint32_t sync_number(const void *handle)
{
    return find(handle)->number;
}

bool sync_is_timeline(VkSemaphore semaphore)
{
    return find(semaphore)->timeline;
}

void sync_release(const void *image)
{
    LOCKED();
    for (Sync *sync = objects; sync; sync = sync->link)
        if (!image || sync->presenting == image)
            sync->presenting = NULL;
    if (!image) {
        work_unawaited = false;
        last_awaited = true;
    }
}

// An acquire may signal both a semaphore and a fence. Waiting for either will do.
static void note_awaited(const Sync *awaited)
{
    last_awaited |= awaited->handle && awaited->handle == last_fence;
    const void *image = awaited->acquired;
    for (Sync *sync = objects; sync; sync = sync->link)
        if (sync->acquired == image)
            sync->acquired = NULL;
}

void sync_signalled(VkSemaphore semaphore)
{
    const Sync *sync = find(semaphore);
    if (sync->presenting && driver->judge_semaphore_reuse)
        fault("signalled semaphore %u again in frame %u. The present of image %u waits on it, and "
              "that image has not been acquired since",
              sync->number, report->frames + 1, sync->image_index);
}

void sync_acquired(VkSemaphore semaphore, VkFence fence, const void *image)
{
    sync_release(image);
    sync_signalled(semaphore);
    find(fence)->unsubmitted = false;
    find(fence)->acquired = image;
    Sync *sync = find(semaphore);
    sync->acquired = image;
    if (sync->acquire_pending)
        fault("acquired with a semaphore that an earlier acquire had signalled and nothing has "
              "waited for: a frame was skipped, or its submit does not wait");
    sync->acquire_pending = true;
    sync->acquire_fenced = fence != VK_NULL_HANDLE;
}

void sync_waited(VkSemaphore semaphore, VkPipelineStageFlags2 stages)
{
    Sync *sync = find(semaphore);
    if (sync->acquire_pending && !sync->acquire_fenced)
        judge_acquire_wait(stages);
    note_awaited(sync);
    sync->acquire_pending = false;
}

void sync_submitted(VkFence fence, bool has_commands)
{
    find(fence)->unsubmitted = false;
    work_unawaited |= has_commands;
    if (has_commands) {
        report->overlaps += !last_awaited;
        last_awaited = false;
    }
    if (fence)
        last_fence = fence;
}

void sync_presented(const VkPresentInfoKHR *info, const void *image, uint32_t index)
{
    if (info->waitSemaphoreCount == 0 && work_unawaited)
        fault("presented an image without waiting for its drawing, by semaphore or by fence");
    for (uint32_t i = 0; i < info->waitSemaphoreCount; i++) {
        Sync *sync = find(info->pWaitSemaphores[i]);
        sync->acquire_pending = false;
        sync->presenting = image;
        sync->image_index = index;
        note_awaited(sync);
    }
    for (const Sync *sync = objects; sync; sync = sync->link)
        if (sync->acquired == image && driver->judge_acquire_race)
            fault("drew and presented image %u without waiting for the semaphore or the fence of "
                  "its acquire",
                  index);
}

static VkResult hook_CreateSemaphore(VkDevice device, const VkSemaphoreCreateInfo *info,
                                     const VkAllocationCallbacks *allocator, VkSemaphore *out)
{
    LOCKED();
    if (out_of_memory("vkCreateSemaphore"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const VkSemaphoreTypeCreateInfo *type =
        find_in_chain(info->pNext, VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO);
    const bool timeline = type && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE;
    const VkResult result = next.CreateSemaphore(device, info, allocator, out);
    if (result == VK_SUCCESS)
        add((Sync){.handle = *out, .number = ++semaphores_made, .timeline = timeline});
    return result;
}

static void hook_DestroySemaphore(VkDevice device, VkSemaphore semaphore,
                                  const VkAllocationCallbacks *allocator)
{
    forget(semaphore);
    next.DestroySemaphore(device, semaphore, allocator);
}

static VkResult hook_CreateFence(VkDevice device, const VkFenceCreateInfo *info,
                                 const VkAllocationCallbacks *allocator, VkFence *out)
{
    LOCKED();
    if (out_of_memory("vkCreateFence"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const bool signalled = info->flags & VK_FENCE_CREATE_SIGNALED_BIT;
    const VkResult result = next.CreateFence(device, info, allocator, out);
    if (result == VK_SUCCESS)
        add((Sync){.handle = *out, .number = ++fences_made, .unsubmitted = !signalled});
    return result;
}

static void hook_DestroyFence(VkDevice device, VkFence fence,
                              const VkAllocationCallbacks *allocator)
{
    forget(fence);
    next.DestroyFence(device, fence, allocator);
}

static VkResult hook_ResetFences(VkDevice device, uint32_t count, const VkFence *fences)
{
    LOCKED();
    for (uint32_t i = 0; i < count; i++)
        find(fences[i])->unsubmitted = true;
    return next.ResetFences(device, count, fences);
}

static bool can_never_finish(uint32_t count, const VkFence *fences, VkBool32 all)
{
    LOCKED();
    uint32_t unsubmitted = 0;
    for (uint32_t i = 0; i < count; i++)
        unsubmitted += find(fences[i])->unsubmitted;
    return all ? unsubmitted > 0 : unsubmitted == count;
}

static void note_cpu_wait(const void *handle, uint64_t value)
{
    LOCKED();
    const Sync *sync = find(handle);
    record_event((Event){
        .kind = EVENT_WAIT, .fence = sync->number, .timeline = sync->timeline, .value = value});
    work_unawaited = false;
}

static VkResult hook_WaitForFences(VkDevice device, uint32_t count, const VkFence *fences,
                                   VkBool32 all, uint64_t timeout)
{
    if (device_is_lost())
        return repeat_bad_news("vkWaitForFences", VK_ERROR_DEVICE_LOST);
    note_cpu_wait(fences[0], 0);
    for (uint32_t i = 0; i < count; i++) {
        LOCKED();
        note_awaited(find(fences[i]));
    }

    // Another thread gets a second in which to submit it.
    if (timeout > ONE_SECOND && can_never_finish(count, fences, all) &&
        next.WaitForFences(device, count, fences, all, ONE_SECOND) == VK_TIMEOUT &&
        can_never_finish(count, fences, all))
        fault("hangs in vkWaitForFences: the fence is unsignalled, and no submit will signal it");
    return next.WaitForFences(device, count, fences, all, timeout);
}

static VkResult hook_GetFenceStatus(VkDevice device, VkFence fence)
{
    LOCKED();
    const VkResult result = next.GetFenceStatus(device, fence);
    if (result == VK_SUCCESS) {
        work_unawaited = false;
        note_awaited(find(fence));
    }
    return device_is_lost() ? VK_ERROR_DEVICE_LOST : result;
}

static VkResult hook_WaitSemaphores(VkDevice device, const VkSemaphoreWaitInfo *info,
                                    uint64_t timeout)
{
    if (device_is_lost())
        return repeat_bad_news("vkWaitSemaphores", VK_ERROR_DEVICE_LOST);
    note_cpu_wait(info->pSemaphores[0], info->pValues[0]);
    return next.WaitSemaphores(device, info, timeout);
}

const Hook sync_hooks[] = {
    HOOK(CreateSemaphore), HOOK(DestroySemaphore), HOOK(WaitSemaphores),
    HOOK(CreateFence),     HOOK(DestroyFence),     HOOK(ResetFences),
    HOOK(WaitForFences),   HOOK(GetFenceStatus),   {0},
};
