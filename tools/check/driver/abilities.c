// What a GPU offers where that differs from lavapipe: wireframes, sample counts and memory types.
#include "driver.h"

#define IMAGE_MEMORY_TYPE 1 // under `image_memory_apart`

void offer_features(VkPhysicalDeviceFeatures *features)
{
    if (driver->no_wireframe)
        features->fillModeNonSolid = VK_FALSE;
}

bool asks_for_hidden_feature(const VkDeviceCreateInfo *info)
{
    const VkPhysicalDeviceFeatures2 *chained =
        find_in_chain(info->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2);
    const VkPhysicalDeviceFeatures *wanted = chained ? &chained->features : info->pEnabledFeatures;
    return driver->no_wireframe && wanted && wanted->fillModeNonSolid;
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

// The GPU's own memory, the part of it that the CPU can map, and some of the system's. That part is
// small, but for every fourth GPU. So no one heap's place or size says anything of the GPU.
static void offer_heaps(uint32_t gpu, VkPhysicalDeviceMemoryProperties *memory)
{
    const VkDeviceSize gigabyte = (VkDeviceSize)1 << 30, own = driver->gigabytes[gpu] * gigabyte;
    const VkDeviceSize mapped = gpu % 4 == 3 ? own / 2 : gigabyte / 4;
    const uint32_t local = gpu % 2, system = 1 - local;
    memory->memoryHeapCount = 3;
    memory->memoryHeaps[local] = (VkMemoryHeap){own - mapped, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT};
    memory->memoryHeaps[system] = (VkMemoryHeap){(own < 4 * gigabyte ? 48 : 16) * gigabyte, 0};
    memory->memoryHeaps[2] = (VkMemoryHeap){mapped, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT};

    const VkMemoryPropertyFlags visible =
        VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    memory->memoryTypeCount = 3;
    memory->memoryTypes[0] = (VkMemoryType){VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, local};
    memory->memoryTypes[1] = (VkMemoryType){visible, system};
    memory->memoryTypes[2] = (VkMemoryType){VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT | visible, 2};
}

// lavapipe has one type. The second is the same memory under another number.
void offer_memory(uint32_t gpu, VkPhysicalDeviceMemoryProperties *memory)
{
    if (driver->gigabytes[0])
        offer_heaps(gpu, memory);
    if (!driver->image_memory_apart)
        return;
    memory->memoryTypes[IMAGE_MEMORY_TYPE] = memory->memoryTypes[0];
    memory->memoryTypeCount = IMAGE_MEMORY_TYPE + 1;
}

static void require_memory(VkMemoryRequirements *needs)
{
    if (driver->image_memory_apart)
        needs->memoryTypeBits = UINT32_C(1) << IMAGE_MEMORY_TYPE;
}

static void hook_GetImageMemoryRequirements(VkDevice device, VkImage image,
                                            VkMemoryRequirements *out)
{
    real.GetImageMemoryRequirements(device, image, out);
    require_memory(out);
}

static void hook_GetImageMemoryRequirements2(VkDevice device,
                                             const VkImageMemoryRequirementsInfo2 *info,
                                             VkMemoryRequirements2 *out)
{
    real.GetImageMemoryRequirements2(device, info, out);
    require_memory(&out->memoryRequirements);
}

static void hook_GetDeviceImageMemoryRequirements(VkDevice device,
                                                  const VkDeviceImageMemoryRequirements *info,
                                                  VkMemoryRequirements2 *out)
{
    real.GetDeviceImageMemoryRequirements(device, info, out);
    require_memory(&out->memoryRequirements);
}

static VkResult hook_AllocateMemory(VkDevice device, const VkMemoryAllocateInfo *requested,
                                    const VkAllocationCallbacks *allocator, VkDeviceMemory *out)
{
    if (out_of_memory("vkAllocateMemory"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkMemoryAllocateInfo info = *requested;
    if (driver->image_memory_apart || driver->gigabytes[0])
        info.memoryTypeIndex = 0;
    return real.AllocateMemory(device, &info, allocator, out);
}

const Hook ability_hooks[] = {
    HOOK(GetPhysicalDeviceImageFormatProperties),
    HOOK(GetPhysicalDeviceImageFormatProperties2),
    HOOK(GetImageMemoryRequirements),
    HOOK(GetImageMemoryRequirements2),
    HOOK(GetDeviceImageMemoryRequirements),
    HOOK(AllocateMemory),
    {0},
};
