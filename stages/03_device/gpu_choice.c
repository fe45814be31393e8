#include "gpu_choice.h"

QueueFamilies choose_queue_families(const FamilySupport *families, uint32_t count)
{
    QueueFamilies chosen = {.graphics = NO_FAMILY, .present = NO_FAMILY};
    for (uint32_t i = 0; i < count; i++) {
        // One family for both jobs is best: images never have to be shared.
        if (families[i].graphics && families[i].present)
            return (QueueFamilies){.graphics = i, .present = i};
        if (families[i].graphics && chosen.graphics == NO_FAMILY)
            chosen.graphics = i;
        if (families[i].present && chosen.present == NO_FAMILY)
            chosen.present = i;
    }
    return chosen;
}

static int rank(const Gpu *gpu)
{
    switch (gpu->properties.deviceType) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU: return 3;
    case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU: return 2;
    case VK_PHYSICAL_DEVICE_TYPE_CPU: return 0;
    default: return 1;
    }
}

const Gpu *choose_gpu(const Gpu *gpus, uint32_t count)
{
    // The order of the list means nothing: a software renderer may well come first.
    const Gpu *best = NULL;
    for (uint32_t i = 0; i < count; i++)
        if (gpus[i].usable && (!best || rank(&gpus[i]) > rank(best)))
            best = &gpus[i];
    return best;
}
