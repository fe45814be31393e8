#include "gpu_needs.h"

static bool need(bool present, const char *what)
{
    if (!present)
        log_info("  passed over: it lacks %s", what);
    return present;
}

bool gpu_meets_needs(const Gpu *gpu)
{
    // No early return, so that every missing thing gets named.
    bool usable = need(gpu->families.graphics != NO_FAMILY, "a graphics queue");
    usable &= need(gpu->families.present != NO_FAMILY, "a queue that can present to this window");
    usable &= need(gpu->has_swapchain, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    return usable;
}
