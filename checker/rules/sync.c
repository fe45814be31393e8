// Follows semaphores and fences, for the faults that validation misses or that would only hang.
#include "rules.h"

#define NANOSECONDS UINT64_C(1000000000)

typedef struct Sync {
    const void *handle;
    uint32_t number;
    bool timeline;
    bool unsubmitted;        // a fence that nothing is going to signal
    bool acquire_pending;    // a semaphore that an acquire signals, and nothing has waited for
    bool acquire_fenced;     // that acquire had a fence too
    bool presented;          // a semaphore whose latest use was a present
    const void *acquired;    // the image that this says is free, until something waits for that
    const void *presenting;  // the image whose present may still be using this semaphore
    uint32_t image_index;    // of that image
    const char *failed_call; // was to signal this, and returned `failure` instead
    VkResult failure;
    struct Sync *link;
} Sync;

static Sync *objects;
static uint32_t semaphores_made, fences_made;
static uint64_t cpu_waits;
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

bool sync_was_presented(VkSemaphore semaphore)
{
    return find(semaphore)->presented;
}

uint64_t sync_cpu_waits(void)
{
    return cpu_waits;
}

void sync_release(const void *image)
{
    LOCKED();
    for (Sync *sync = objects; sync; sync = sync->link)
        if (!image || sync->presenting == image)
            sync->presenting = NULL;
    if (!image) {
        cpu_waits++;
        last_awaited = true;
    }
}

void sync_forget_image(const void *image)
{
    for (Sync *sync = objects; sync; sync = sync->link)
        if (sync->acquired == image)
            sync->acquired = NULL;
}

// An acquire may signal both a semaphore and a fence. Waiting for either will do.
static void note_awaited(const Sync *awaited)
{
    last_awaited |= awaited->handle && awaited->handle == last_fence;
    if (awaited->acquired)
        sync_forget_image(awaited->acquired);
}

void sync_signalled(VkSemaphore semaphore)
{
    Sync *sync = find(semaphore);
    sync->failed_call = NULL;
    sync->presented = false;
    if (sync->presenting)
        found(FOUND_SEMAPHORE_REUSE, BROKEN_RULE,
              "signalled semaphore %u again in frame %u. The present of image %u waits on it, and "
              "that image has not been acquired since",
              sync->number, played->frames + 1, sync->image_index);
}

void sync_before_acquire(VkSemaphore semaphore)
{
    LOCKED();
    if (find(semaphore)->acquire_pending)
        found(FOUND_SYNC_MISUSE, BROKEN_RULE,
              "acquired with a semaphore that an earlier acquire had signalled and nothing has "
              "waited for: a frame was skipped, or its submit does not wait");
}

void sync_acquired(VkSemaphore semaphore, VkFence fence, const void *image)
{
    sync_release(image);
    sync_signalled(semaphore);
    find(fence)->unsubmitted = false;
    find(fence)->acquired = image;
    Sync *sync = find(semaphore);
    sync->acquired = image;
    sync->acquire_pending = true;
    sync->acquire_fenced = fence != VK_NULL_HANDLE;
}

void sync_will_not_signal(const void *handle, const char *call, VkResult result)
{
    Sync *sync = find(handle);
    sync->unsubmitted = true;
    sync->failed_call = call;
    sync->failure = result;
}

static void use_up(Sync *sync)
{
    if (sync->failed_call && !sync->timeline)
        found(FOUND_RESULT_IGNORED, BROKEN_RULE,
              "went on as if %s had worked. It returned %s%s, so nothing will signal the semaphore "
              "that is now waited for",
              sync->failed_call, result_name(sync->failure),
              sync->failure > 0 ? ", which is not an error but gives no image" : "");
    note_awaited(sync);
    sync->acquire_pending = false;
}

void sync_waited(VkSemaphore semaphore, VkPipelineStageFlags2 stages)
{
    Sync *sync = find(semaphore);
    if (sync->acquire_pending && !sync->acquire_fenced)
        judge_acquire_wait(stages);
    use_up(sync);
}

void sync_submitted(VkFence fence, bool has_commands)
{
    find(fence)->unsubmitted = false;
    if (has_commands) {
        seen->overlaps += !last_awaited;
        last_awaited = false;
    }
    if (fence)
        last_fence = fence;
}

void sync_presented(const VkPresentInfoKHR *info, const void *image, uint32_t index)
{
    for (uint32_t i = 0; info->pWaitSemaphores && i < info->waitSemaphoreCount; i++) {
        Sync *sync = find(info->pWaitSemaphores[i]);
        use_up(sync);
        sync->presented = true;

        // With several swapchains, the return of any one image shows that the wait is over. Only
        // one is remembered, so such a present is given the benefit of the doubt.
        sync->presenting = info->swapchainCount == 1 ? image : NULL;
        sync->image_index = index;
    }
    for (const Sync *sync = objects; sync; sync = sync->link)
        if (sync->acquired == image)
            found(FOUND_ACQUIRE_RACE, BROKEN_RULE,
                  "drew and presented image %u without waiting for the semaphore or the fence of "
                  "its acquire",
                  index);
}

static VkResult hook_CreateSemaphore(VkDevice device, const VkSemaphoreCreateInfo *info,
                                     const VkAllocationCallbacks *allocator, VkSemaphore *out)
{
    const VkResult result = next.CreateSemaphore(device, info, allocator, out);
    if (result != VK_SUCCESS)
        return result;
    LOCKED();
    const VkSemaphoreTypeCreateInfo *type =
        find_in_chain(info->pNext, VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO);
    const bool timeline = type && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE;
    add((Sync){.handle = *out, .number = ++semaphores_made, .timeline = timeline});
    return result;
}

static void hook_DestroySemaphore(VkDevice device, VkSemaphore semaphore,
                                  const VkAllocationCallbacks *allocator)
{
    {
        LOCKED();
        using_presents_semaphore = sync_was_presented(semaphore);
        forget(semaphore);
    }
    next.DestroySemaphore(device, semaphore, allocator);
    using_presents_semaphore = false;
}

static VkResult hook_CreateFence(VkDevice device, const VkFenceCreateInfo *info,
                                 const VkAllocationCallbacks *allocator, VkFence *out)
{
    const VkResult result = next.CreateFence(device, info, allocator, out);
    if (result != VK_SUCCESS)
        return result;
    LOCKED();
    const bool signalled = info->flags & VK_FENCE_CREATE_SIGNALED_BIT;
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
    const VkResult result = next.ResetFences(device, count, fences);
    LOCKED();
    for (uint32_t i = 0; i < count; i++)
        find(fences[i])->unsubmitted = true;
    return result;
}

static bool can_never_finish(uint32_t count, const VkFence *fences, VkBool32 all)
{
    LOCKED();
    uint32_t unsubmitted = 0;
    for (uint32_t i = 0; fences && i < count; i++)
        unsubmitted += find(fences[i])->unsubmitted;
    return unsubmitted > 0 && (all || unsubmitted == count);
}

static void note_cpu_wait(const void *handle, uint64_t value)
{
    LOCKED();
    const Sync *sync = find(handle);
    record_event((Event){
        .kind = EVENT_WAIT, .fence = sync->number, .timeline = sync->timeline, .value = value});
}

static VkResult note_finished(const char *call, VkResult result, uint32_t count,
                              const VkFence *fences)
{
    LOCKED();
    cpu_waits += result == VK_SUCCESS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < count; i++)
        note_awaited(find(fences[i]));
    return note_result(call, result);
}

static VkResult hook_WaitForFences(VkDevice device, uint32_t count, const VkFence *fences,
                                   VkBool32 all, uint64_t timeout)
{
    // Another thread may yet submit it, so the wait is split in two.
    const uint64_t patience = orders->patience * NANOSECONDS;
    const bool doubtful = timeout > patience && can_never_finish(count, fences, all);
    VkResult result = next.WaitForFences(device, count, fences, all, doubtful ? patience : timeout);
    if (doubtful && result == VK_TIMEOUT) {
        if (can_never_finish(count, fences, all))
            found(FOUND_ENDLESS_WAIT, BROKEN_RULE,
                  "hangs in vkWaitForFences: the fence is unsignalled, and no submit will signal "
                  "it");
        result = next.WaitForFences(device, count, fences, all, timeout - patience);
    }
    if (count > 0)
        note_cpu_wait(fences[0], 0);
    return note_finished("vkWaitForFences", result, count, fences);
}

static VkResult hook_GetFenceStatus(VkDevice device, VkFence fence)
{
    return note_finished("vkGetFenceStatus", next.GetFenceStatus(device, fence), 1, &fence);
}

static VkResult hook_WaitSemaphores(VkDevice device, const VkSemaphoreWaitInfo *info,
                                    uint64_t timeout)
{
    const VkResult result = next.WaitSemaphores(device, info, timeout);
    if (info->semaphoreCount > 0)
        note_cpu_wait(info->pSemaphores[0], info->pValues[0]);
    return note_finished("vkWaitSemaphores", result, 0, NULL);
}

static VkResult hook_GetSemaphoreCounterValue(VkDevice device, VkSemaphore semaphore,
                                              uint64_t *value)
{
    return note_finished("vkGetSemaphoreCounterValue",
                         next.GetSemaphoreCounterValue(device, semaphore, value), 0, NULL);
}

const Hook sync_hooks[] = {
    HOOK(CreateSemaphore),
    HOOK(DestroySemaphore),
    HOOK(WaitSemaphores),
    HOOK(CreateFence),
    HOOK(DestroyFence),
    HOOK(ResetFences),
    HOOK(WaitForFences),
    HOOK(GetFenceStatus),
    HOOK(GetSemaphoreCounterValue),
    {0},
};
