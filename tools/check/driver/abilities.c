// What a GPU offers where that differs from lavapipe: optional features and sample counts.
#include "driver.h"

void offer_features(VkPhysicalDeviceFeatures *features, void *chain)
{
    for (const Feature *feature = optional_features; feature->field; feature++) {
        VkBool32 *value = feature_in(feature, features, chain);
        if (value && lacks_feature(driver, feature))
            *value = VK_FALSE;
    }
}

static void offer_samples(VkSampleCountFlags *counts)
{
    if (driver->sample_counts && (*counts & VK_SAMPLE_COUNT_4_BIT))
        *counts = driver->sample_counts;
}

void offer_limits(VkPhysicalDeviceLimits *limits)
{
    offer_samples(&limits->framebufferColorSampleCounts);
    offer_samples(&limits->framebufferDepthSampleCounts);
    offer_samples(&limits->framebufferStencilSampleCounts);
    offer_samples(&limits->sampledImageColorSampleCounts);
    offer_samples(&limits->sampledImageIntegerSampleCounts);
    offer_samples(&limits->sampledImageDepthSampleCounts);
    offer_samples(&limits->sampledImageStencilSampleCounts);
    offer_samples(&limits->storageImageSampleCounts);
}

VkSampleCountFlagBits real_samples(VkSampleCountFlagBits samples)
{
    return driver->sample_counts && samples > VK_SAMPLE_COUNT_1_BIT ? VK_SAMPLE_COUNT_4_BIT
                                                                    : samples;
}

static VkResult hook_GetPhysicalDeviceImageFormatProperties(VkPhysicalDevice gpu, VkFormat format,
                                                            VkImageType type, VkImageTiling tiling,
                                                            VkImageUsageFlags usage,
                                                            VkImageCreateFlags flags,
                                                            VkImageFormatProperties *out)
{
    const VkResult result =
        real.GetPhysicalDeviceImageFormatProperties(gpu, format, type, tiling, usage, flags, out);
    if (result == VK_SUCCESS)
        offer_samples(&out->sampleCounts);
    return result;
}

static VkResult
hook_GetPhysicalDeviceImageFormatProperties2(VkPhysicalDevice gpu,
                                             const VkPhysicalDeviceImageFormatInfo2 *info,
                                             VkImageFormatProperties2 *out)
{
    const VkResult result = real.GetPhysicalDeviceImageFormatProperties2(gpu, info, out);
    if (result == VK_SUCCESS)
        offer_samples(&out->imageFormatProperties.sampleCounts);
    return result;
}

const Hook ability_hooks[] = {
    HOOK(GetPhysicalDeviceImageFormatProperties),
    HOOK(GetPhysicalDeviceImageFormatProperties2),
    {0},
};
