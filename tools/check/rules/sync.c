// Follows semaphores and fences, for the faults that validation misses or that would only hang.
#include "rules.h"

#define RECENT_VALUES 16

typedef struct Sync {
    const void *handle;
    uint32_t number;
    bool timeline;
    uint64_t promised;       // the highest value that a timeline has been asked to reach
    bool unsubmitted;        // a fence that nothing is going to signal
    bool paces_frames;       // a fence that was made signalled, and has served no acquire
    bool acquire_pending;    // a semaphore that an acquire signals, and nothing has waited for
    bool acquire_fenced;     // that acquire had a fence too
    bool presented;          // a semaphore whose latest use was a present
    const void *acquired;    // the image that this says is free, until something waits for that
    const void *presenting;  // the image whose present may still be using this semaphore
    uint32_t image_index;    // of that image
    const char *failed_call; // was to signal this, and returned `failure` instead
    VkResult failure;
    uint64_t recent[RECENT_VALUES]; // the latest values of a timeline, as a ring
    uint64_t value_count;
    struct Sync *link;
} Sync;

static Sync *objects;
static uint32_t semaphores_made, fences_made;
static uint64_t cpu_waits;
static const void *last_fence; // of the latest submit that had one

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

void sync_promised(VkSemaphore timeline, uint64_t value)
{
    LOCKED();
    Sync *sync = find(timeline);
    sync->promised = value > sync->promised ? value : sync->promised;
    sync->recent[sync->value_count++ % RECENT_VALUES] = value;
}

uint64_t sync_round_up(VkSemaphore timeline, uint64_t value)
{
    LOCKED();
    const Sync *sync = find(timeline);
    uint64_t above = sync->promised;
    bool has_lower = false;
    for (uint64_t i = 0; i < sync->value_count && i < RECENT_VALUES; i++) {
        has_lower |= sync->recent[i] < value;
        if (sync->recent[i] >= value && sync->recent[i] < above)
            above = sync->recent[i];
    }
    return has_lower && above > value ? above : value;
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
        gpu_may_be_busy = false;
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
    gpu_may_be_busy &= !awaited->handle || awaited->handle != last_fence;
    if (awaited->acquired)
        sync_forget_image(awaited->acquired);
}

void sync_signalled(VkSemaphore semaphore)
{
    Sync *sync = find(semaphore);
    sync->failed_call = NULL;
    sync->presented = false;
    if (sync->presenting)
        found_with(
            object_clue(semaphore), FOUND_SEMAPHORE_REUSE, BROKEN_RULE,
            "signalled semaphore %u again in frame %u. The present of image %u waits on it, and "
            "that image has not been acquired since",
            sync->number, simulated->frames + 1, sync->image_index);
}

void sync_before_acquire(VkSemaphore semaphore)
{
    LOCKED();
    if (find(semaphore)->acquire_pending)
        found_with(
            object_clue(semaphore), FOUND_SYNC_MISUSE, BROKEN_RULE,
            "acquired with a semaphore that an earlier acquire had signalled and nothing has "
            "waited for: a frame was skipped, or its submit does not wait");
}

void sync_acquired(VkSemaphore semaphore, VkFence fence, const void *image)
{
    sync_release(image);
    sync_signalled(semaphore);
    find(fence)->unsubmitted = false;
    find(fence)->acquired = image;
    find(fence)->paces_frames = false;
    Sync *sync = find(semaphore);
    sync->acquired = image;
    sync->acquire_pending = true;
    sync->acquire_fenced = fence != VK_NULL_HANDLE;
}

static bool a_fence_is_stranded(void)
{
    for (const Sync *sync = objects; sync; sync = sync->link)
        if (sync->paces_frames && sync->unsubmitted)
            return true;
    return false;
}

void sync_acquire_failed(void)
{
    seen->failed_acquires++;
    seen->fence_stranded = a_fence_is_stranded();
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
        found_with(
            failed_call_clue(sync->failed_call), FOUND_RESULT_IGNORED, BROKEN_RULE,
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
    seen->fence_stranded = seen->fence_stranded && a_fence_is_stranded();
    if (has_commands) {
        seen->overlaps += gpu_may_be_busy;
        gpu_may_be_busy = true;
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
            found_with(
                (Clue){.other = site_of(seen, "vkQueueSubmit"),
                       .role = "this submit does not wait for it",
                       .other_first = true},
                FOUND_ACQUIRE_RACE, BROKEN_RULE,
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
    if (timeline)
        sync_promised(*out, type->initialValue);
    if (semaphores_made < MAX_NUMBERED)
        seen->made_semaphore[semaphores_made] = this_call.stack;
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
    add((Sync){.handle = *out,
               .number = ++fences_made,
               .unsubmitted = !signalled,
               .paces_frames = signalled});
    seen->fence_stranded = false; // this may take its place
    if (fences_made < MAX_NUMBERED)
        seen->made_fence[fences_made] = this_call.stack;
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
    for (uint32_t i = 0; i < count; i++) {
        find(fences[i])->unsubmitted = true;
        object_used(fences[i], "last reset");
    }
    return result;
}

bool sync_is_unsubmitted(VkFence fence)
{
    return find(fence)->unsubmitted;
}

bool sync_will_reach(VkSemaphore timeline, uint64_t value)
{
    return !find(timeline)->timeline || find(timeline)->promised >= value;
}

void sync_cpu_waited(uint32_t count, const VkFence *fences)
{
    cpu_waits++;
    for (uint32_t i = 0; i < count; i++)
        note_awaited(find(fences[i]));
}

static VkResult hook_SignalSemaphore(VkDevice device, const VkSemaphoreSignalInfo *info)
{
    sync_promised(info->semaphore, info->value);
    link_open()->host_signals++;
    const VkResult result = next.SignalSemaphore(device, info);
    link_open()->host_signals--;
    return result;
}

const Hook sync_hooks[] = {
    HOOK(CreateSemaphore),
    HOOK(DestroySemaphore),
    HOOK(SignalSemaphore),
    HOOK(CreateFence),
    HOOK(DestroyFence),
    HOOK(ResetFences),
    {0},
};
