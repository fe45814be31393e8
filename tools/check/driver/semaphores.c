// Semaphores and fences as the CPU sees them. They are lavapipe's own.
#include "driver.h"

#include <unistd.h>

// A long wait is made in slices, so that it ends when another thread's submit loses the device.
#define MOST_TIMEOUTS 3
#define SLICE_NANOSECONDS 50000000u

static void *semaphores;

Semaphore *semaphore_find(VkSemaphore handle)
{
    return table_find(&semaphores, handle);
}

static VkResult hook_CreateSemaphore(VkDevice device, const VkSemaphoreCreateInfo *info,
                                     const VkAllocationCallbacks *allocator, VkSemaphore *out)
{
    LOCKED();
    const VkSemaphoreTypeCreateInfo *type =
        find_in_chain(info->pNext, VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO);
    const bool timeline = type && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE;
    if ((timeline || !driver->spares_binary_semaphores) && out_of_memory("vkCreateSemaphore"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const VkResult result = real.CreateSemaphore(device, info, allocator, out);
    if (result != VK_SUCCESS)
        return result;
    Semaphore *semaphore = table_add(&semaphores, *out, sizeof *semaphore);
    semaphore->timeline = timeline;
    semaphore->promised = timeline ? type->initialValue : 0;
    return VK_SUCCESS;
}

static void hook_DestroySemaphore(VkDevice device, VkSemaphore semaphore,
                                  const VkAllocationCallbacks *allocator)
{
    LOCKED();
    table_remove(&semaphores, semaphore);
    real.DestroySemaphore(device, semaphore, allocator);
}

// Validation 1.3.239 deadlocks for ten seconds if a wait ends before it has recorded the other
// thread's vkSignalSemaphore that ended it.
VkResult after_host_signals(VkResult result)
{
    while (result == VK_SUCCESS && link_open()->host_signals > 0)
        usleep(20);
    return result;
}

static uint64_t take_slice(uint64_t *timeout)
{
    const uint64_t slice = *timeout < SLICE_NANOSECONDS ? *timeout : SLICE_NANOSECONDS;
    *timeout -= slice;
    return slice;
}

static bool fence_is_slow(uint64_t timeout)
{
    static atomic_uint timeouts;
    return driver->slow_fences && simulated->frames > 0 &&
           timeout < SLOW_IMAGE_SECONDS * UINT64_C(1000000000) && timeouts++ < MOST_TIMEOUTS;
}

static VkResult hook_WaitForFences(VkDevice device, uint32_t count, const VkFence *fences,
                                   VkBool32 all, uint64_t timeout)
{
    if (out_of_memory_if_any("vkWaitForFences"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (fence_is_slow(timeout))
        return tell_trouble("vkWaitForFences", VK_TIMEOUT);
    while (!device_is_lost()) {
        const VkResult result =
            real.WaitForFences(device, count, fences, all, take_slice(&timeout));
        if (result != VK_TIMEOUT || timeout == 0)
            return after_host_signals(result);
    }
    return VK_ERROR_DEVICE_LOST;
}

static VkResult hook_WaitSemaphores(VkDevice device, const VkSemaphoreWaitInfo *info,
                                    uint64_t timeout)
{
    if (out_of_memory_if_any("vkWaitSemaphores"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (fence_is_slow(timeout))
        return tell_trouble("vkWaitSemaphores", VK_TIMEOUT);
    while (!device_is_lost()) {
        const VkResult result = real.WaitSemaphores(device, info, take_slice(&timeout));
        if (result != VK_TIMEOUT || timeout == 0)
            return after_host_signals(result);
    }
    return VK_ERROR_DEVICE_LOST;
}

// The specification gives this call no other error.
static VkResult hook_ResetFences(VkDevice device, uint32_t count, const VkFence *fences)
{
    return out_of_memory_if_any("vkResetFences") ? VK_ERROR_OUT_OF_DEVICE_MEMORY
                                                 : real.ResetFences(device, count, fences);
}

static VkResult hook_GetFenceStatus(VkDevice device, VkFence fence)
{
    return device_is_lost() ? VK_ERROR_DEVICE_LOST
                            : after_host_signals(real.GetFenceStatus(device, fence));
}

static VkResult hook_GetSemaphoreCounterValue(VkDevice device, VkSemaphore semaphore,
                                              uint64_t *value)
{
    return device_is_lost()
               ? VK_ERROR_DEVICE_LOST
               : after_host_signals(real.GetSemaphoreCounterValue(device, semaphore, value));
}

const Hook semaphore_hooks[] = {
    HOOK(CreateSemaphore),
    HOOK(DestroySemaphore),
    HOOK(WaitForFences),
    HOOK(ResetFences),
    HOOK(WaitSemaphores),
    HOOK(GetFenceStatus),
    HOOK(GetSemaphoreCounterValue),
    {0},
};
