// The simulated GPUs and their queue families. triangle-check loads lavapipe once for each GPU, so
// the handles are real, and only the answers about them are changed.
#include "layer.h"

#include <stdio.h>

#define MAX_GPUS sizeof(driver->gpus)
#define MAX_FAMILIES sizeof(driver->families)
#define REMEMBERED_GPUS 256
#define QUEUES_PER_FAMILY 4

// vulkan_beta.h's values, and the number of VkBool32 members in the first structure.
#define PORTABILITY_FEATURES_TYPE ((VkStructureType)1000163000)
#define PORTABILITY_PROPERTIES_TYPE ((VkStructureType)1000163001)
#define PORTABILITY_FEATURE_COUNT 15
#define PORTABILITY_STRIDE_ALIGNMENT 4

// A ring, because a program may make instance after instance.
static struct {
    VkPhysicalDevice handle;
    uint32_t index;
} known[REMEMBERED_GPUS];
static uint32_t known_count;
static VkPhysicalDevice gpu_in_use;

void gpus_number(VkInstance instance)
{
    LOCKED();
    VkPhysicalDevice handles[MAX_GPUS];
    uint32_t count = MAX_GPUS;
    if (next.EnumeratePhysicalDevices(instance, &count, handles) < 0)
        return;
    for (uint32_t i = 0; i < count; i++, known_count++) {
        known[known_count % REMEMBERED_GPUS].handle = handles[i];
        known[known_count % REMEMBERED_GPUS].index = i;
    }
}

static uint32_t index_of(VkPhysicalDevice gpu)
{
    LOCKED();
    for (uint32_t age = 1; age <= REMEMBERED_GPUS; age++)
        if (known[(known_count - age) % REMEMBERED_GPUS].handle == gpu)
            return known[(known_count - age) % REMEMBERED_GPUS].index;
    return 0;
}

static char kind_of(VkPhysicalDevice gpu)
{
    return (driver->gpus[0] ? driver->gpus : "d")[index_of(gpu)];
}

static const char *families(void)
{
    return driver->families[0] ? driver->families : "b";
}

static bool family_is(uint32_t family, const char *letters)
{
    return family < strlen(families()) && strchr(letters, families()[family]);
}

bool family_presents(VkPhysicalDevice gpu, uint32_t family)
{
    return kind_of(gpu) != 'h' && family_is(family, "bp");
}

bool gpus_note_device(VkPhysicalDevice gpu, const VkDeviceCreateInfo *info)
{
    gpu_in_use = gpu;
    report->gpu = index_of(gpu);
    report->device_draws = report->device_presents = false;
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++) {
        const uint32_t family = info->pQueueCreateInfos[i].queueFamilyIndex;
        if (family >= strlen(families())) {
            fault("asked for a queue of family %u, but the GPU has only %zu", family,
                  strlen(families()));
            return false;
        }
        report->device_draws |= family_is(family, "bg");
        report->device_presents |= family_presents(gpu, family);
    }
    return true;
}

uint32_t mappable_memory_type(void)
{
    VkPhysicalDeviceMemoryProperties memory;
    next.GetPhysicalDeviceMemoryProperties(gpu_in_use, &memory);
    for (uint32_t i = 0; i < memory.memoryTypeCount; i++)
        if (memory.memoryTypes[i].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT)
            return i;
    return 0;
}

static void disguise(VkPhysicalDevice gpu, VkPhysicalDeviceProperties *properties)
{
    switch (kind_of(gpu)) {
    case 'c': properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_CPU; break;
    case 'i': properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU; break;
    case 'v': properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU; break;
    default: properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
    }
    snprintf(properties->deviceName, sizeof properties->deviceName, "Simulated %s GPU on llvmpipe",
             gpu_type_name(properties->deviceType));
    if (driver->vulkan_1_0)
        properties->apiVersion = VK_API_VERSION_1_0;
}

static void hook_GetPhysicalDeviceProperties(VkPhysicalDevice gpu, VkPhysicalDeviceProperties *out)
{
    next.GetPhysicalDeviceProperties(gpu, out);
    disguise(gpu, out);
}

static void hook_GetPhysicalDeviceProperties2(VkPhysicalDevice gpu,
                                              VkPhysicalDeviceProperties2 *out)
{
    next.GetPhysicalDeviceProperties2(gpu, out);
    disguise(gpu, &out->properties);
    VkBaseOutStructure *subset = (void *)find_in_chain(out->pNext, PORTABILITY_PROPERTIES_TYPE);
    if (subset)
        *(uint32_t *)(subset + 1) = PORTABILITY_STRIDE_ALIGNMENT;
}

static void hook_GetPhysicalDeviceFeatures2(VkPhysicalDevice gpu, VkPhysicalDeviceFeatures2 *out)
{
    next.GetPhysicalDeviceFeatures2(gpu, out);
    VkBaseOutStructure *subset = (void *)find_in_chain(out->pNext, PORTABILITY_FEATURES_TYPE);
    for (int i = 0; subset && i < PORTABILITY_FEATURE_COUNT; i++)
        ((VkBool32 *)(subset + 1))[i] = VK_TRUE;
}

static bool is_hidden(VkPhysicalDevice gpu, const char *extension)
{
    // These would hand the layer's own swapchains to lavapipe.
    static const char *const unplayed[] = {"swapchain_maintenance", "_present_", "hdr_metadata",
                                           "display_control", "display_timing"};
    for (uint32_t i = 0; i < COUNT_OF(unplayed); i++)
        if (strstr(extension, unplayed[i]))
            return true;
    return kind_of(gpu) == 'x' && strstr(extension, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
}

static VkResult hook_EnumerateDeviceExtensionProperties(VkPhysicalDevice gpu, const char *layer,
                                                        uint32_t *count, VkExtensionProperties *out)
{
    if (layer)
        return next.EnumerateDeviceExtensionProperties(gpu, layer, count, out);
    uint32_t real = 0, kept = 0;
    next.EnumerateDeviceExtensionProperties(gpu, NULL, &real, NULL);
    VkExtensionProperties *list = allocate(real + 1, sizeof *list);
    next.EnumerateDeviceExtensionProperties(gpu, NULL, &real, list);
    for (uint32_t i = 0; i < real; i++)
        if (!is_hidden(gpu, list[i].extensionName))
            list[kept++] = list[i];
    if (driver->portability)
        list[kept++] = (VkExtensionProperties){PORTABILITY_SUBSET, 1};
    const VkResult result = return_list(list, kept, sizeof *list, count, out);
    free(list);
    return result;
}

static void hook_GetPhysicalDeviceQueueFamilyProperties(VkPhysicalDevice gpu, uint32_t *count,
                                                        VkQueueFamilyProperties *out)
{
    (void)gpu;
    VkQueueFamilyProperties list[MAX_FAMILIES];
    const uint32_t length = (uint32_t)strlen(families());
    for (uint32_t i = 0; i < length; i++)
        list[i] = (VkQueueFamilyProperties){
            .queueFlags = VK_QUEUE_TRANSFER_BIT | (family_is(i, "bg") ? VK_QUEUE_GRAPHICS_BIT : 0) |
                          (family_is(i, "bgp") ? VK_QUEUE_COMPUTE_BIT : 0),
            .queueCount = QUEUES_PER_FAMILY,
            .timestampValidBits = 64,
            .minImageTransferGranularity = {1, 1, 1},
        };
    return_list(list, length, sizeof *list, count, out);
}

static void hook_GetPhysicalDeviceQueueFamilyProperties2(VkPhysicalDevice gpu, uint32_t *count,
                                                         VkQueueFamilyProperties2 *out)
{
    VkQueueFamilyProperties list[MAX_FAMILIES];
    hook_GetPhysicalDeviceQueueFamilyProperties(gpu, count, out ? list : NULL);
    for (uint32_t i = 0; out && i < *count; i++)
        out[i].queueFamilyProperties = list[i];
}

const Hook gpu_hooks[] = {
    HOOK(GetPhysicalDeviceProperties),
    HOOK(GetPhysicalDeviceProperties2),
    HOOK(GetPhysicalDeviceFeatures2),
    HOOK(EnumerateDeviceExtensionProperties),
    HOOK(GetPhysicalDeviceQueueFamilyProperties),
    HOOK(GetPhysicalDeviceQueueFamilyProperties2),
    {0},
};
