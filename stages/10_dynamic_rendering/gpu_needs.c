#include "gpu_needs.h"

static bool need(bool present, const char *what)
{
    if (!present)
        log_info("  passed over: it lacks %s", what);
    return present;
}

static bool has_features(const Gpu *gpu)
{
    VkPhysicalDeviceVulkan13Features v13 = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
    };
    VkPhysicalDeviceVulkan12Features v12 = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
    };
    VkPhysicalDeviceFeatures2 features = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
        .pNext = &v12,
    };

    // A GPU may only be asked about versions that it knows. What is not asked stays false.
    const uint32_t version = gpu->properties.apiVersion;
    if (version >= VK_API_VERSION_1_3)
        v12.pNext = &v13;
    if (version >= VK_API_VERSION_1_2)
        vkGetPhysicalDeviceFeatures2(gpu->handle, &features);

    bool complete = need(v13.dynamicRendering, "Vulkan 1.3's dynamicRendering");
    complete &= need(v13.synchronization2, "Vulkan 1.3's synchronization2");
    complete &= need(v12.timelineSemaphore, "Vulkan 1.2's timelineSemaphore");
    if (!complete)
        log_info("  stage 09 draws the same picture without these: make run STAGE=09");
    return complete;
}

bool gpu_meets_needs(const Gpu *gpu)
{
    // No early return, so that every missing thing gets named.
    bool usable = need(gpu->families.graphics != NO_FAMILY, "a graphics queue");
    usable &= need(gpu->families.present != NO_FAMILY, "a queue that can present to this window");
    usable &= need(gpu->has_swapchain, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    usable &= has_features(gpu);
    return usable;
}
