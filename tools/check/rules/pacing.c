// Notes how a timeline semaphore paces the CPU.
#include "rules.h"

typedef struct {
    VkSemaphore handle;
    uint64_t known; // the CPU has seen it reach this
} Timeline;

static void *timelines;
static VkSemaphore latest;
static uint64_t latest_value;

void pacing_signalled(VkSemaphore timeline, uint64_t value)
{
    LOCKED();
    if (!table_find(&timelines, timeline))
        table_add(&timelines, timeline, sizeof(Timeline));
    latest = timeline;
    latest_value = value;
    seen->pacing.signals++;
}

void pacing_reached(VkSemaphore handle, uint64_t value)
{
    LOCKED();
    Timeline *timeline = table_find(&timelines, handle);
    if (!timeline || value <= timeline->known)
        return;
    timeline->known = value;
    seen->pacing.advances++;
}

void pacing_waited(const VkSemaphoreWaitInfo *info)
{
    LOCKED();
    const bool for_all = info->semaphoreCount == 1 || !(info->flags & VK_SEMAPHORE_WAIT_ANY_BIT);
    for (uint32_t i = 0; i < info->semaphoreCount; i++) {
        pacing_reached(info->pSemaphores[i], info->pValues[i]);
        seen->pacing.stalls +=
            for_all && info->pSemaphores[i] == latest && info->pValues[i] >= latest_value;
    }
}
