// Instances, their GPUs and their queue families. Each GPU is the one of a lavapipe instance of its
// own, so the handles are real, and only the answers about them are changed.
#include "driver.h"

#include <stddef.h>
#include <stdio.h>

// vulkan_beta.h's values, and the number of VkBool32 members in the first structure.
#define PORTABILITY_FEATURES_TYPE ((VkStructureType)1000163000)
#define PORTABILITY_PROPERTIES_TYPE ((VkStructureType)1000163001)
#define PORTABILITY_FEATURE_COUNT 15
#define PORTABILITY_STRIDE_ALIGNMENT 4

#define FIRST_EXTENSION_TYPE 1000000000

typedef struct {
    VkInstance instances[MAX_GPUS]; // the program has the first
    VkPhysicalDevice gpus[MAX_GPUS];
    uint32_t count;
} Instance;

typedef struct {
    VkPhysicalDevice handle;
    uint32_t index;
} Gpu;

static void *instances, *gpus;

uint32_t gpu_index(VkPhysicalDevice handle)
{
    LOCKED();
    const Gpu *gpu = table_find(&gpus, handle);
    return gpu ? gpu->index : 0;
}

static char kind_of(VkPhysicalDevice gpu)
{
    return offered_gpus(driver)[gpu_index(gpu)];
}

static void destroy(const Instance *instance, const VkAllocationCallbacks *allocator)
{
    for (uint32_t i = 0; i < instance->count; i++) {
        table_remove(&gpus, instance->gpus[i]);
        real.DestroyInstance(instance->instances[i], allocator);
    }
}

static VkResult add_gpu(Instance *instance, const VkInstanceCreateInfo *info,
                        const VkAllocationCallbacks *allocator)
{
    const PFN_vkCreateInstance create =
        (PFN_vkCreateInstance)real.GetInstanceProcAddr(NULL, "vkCreateInstance");
    const uint32_t index = instance->count;
    const VkResult result = create(info, allocator, &instance->instances[index]);
    if (result != VK_SUCCESS)
        return result;
    instance->count++;
    real_load_instance(instance->instances[index]);
    uint32_t one = 1;
    if (real.EnumeratePhysicalDevices(instance->instances[index], &one, &instance->gpus[index]) <
            0 ||
        one == 0)
        return VK_ERROR_INITIALIZATION_FAILED;
    ((Gpu *)table_add(&gpus, instance->gpus[index], sizeof(Gpu)))->index = index;
    return VK_SUCCESS;
}

static bool hides_itself(const VkInstanceCreateInfo *info)
{
    const bool asked = (info->flags & VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR) &&
                       has_name(info->ppEnabledExtensionNames, info->enabledExtensionCount,
                                VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
    return driver->portability && orders->knows_portability && !asked;
}

static VkResult hook_CreateInstance(const VkInstanceCreateInfo *requested,
                                    const VkAllocationCallbacks *allocator, VkInstance *out)
{
    LOCKED();
    if (out_of_memory("vkCreateInstance"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (hides_itself(requested))
        return tell_trouble("vkCreateInstance, called without portability enumeration,",
                            VK_ERROR_INCOMPATIBLE_DRIVER);
    if (lacked_extension(driver, requested->ppEnabledExtensionNames,
                         requested->enabledExtensionCount, false))
        return VK_ERROR_EXTENSION_NOT_PRESENT;

    VkInstanceCreateInfo info = *requested;
    const char **names = real_extensions(info.ppEnabledExtensionNames, &info.enabledExtensionCount);
    info.ppEnabledExtensionNames = names;
    info.flags = 0;
    Instance made = {0};
    VkResult result = VK_SUCCESS;
    while (result == VK_SUCCESS && offered_gpus(driver)[made.count])
        result = add_gpu(&made, &info, allocator);
    free(names);
    if (result != VK_SUCCESS) {
        destroy(&made, allocator);
        return result;
    }
    *out = made.instances[0];
    *(Instance *)table_add(&instances, *out, sizeof made) = made;
    simulated->has_instance = true;
    return VK_SUCCESS;
}

static void hook_DestroyInstance(VkInstance handle, const VkAllocationCallbacks *allocator)
{
    LOCKED();
    const Instance *instance = table_find(&instances, handle);
    if (instance)
        destroy(instance, allocator);
    table_remove(&instances, handle);
}

static VkResult hook_EnumeratePhysicalDevices(VkInstance handle, uint32_t *count,
                                              VkPhysicalDevice *out)
{
    LOCKED();
    const Instance *instance = table_find(&instances, handle);
    return return_list(instance->gpus, instance->count, sizeof(VkPhysicalDevice), count, out);
}

static VkResult hook_EnumeratePhysicalDeviceGroups(VkInstance instance, uint32_t *count,
                                                   VkPhysicalDeviceGroupProperties *out)
{
    VkPhysicalDevice list[MAX_GPUS];
    const VkResult result = hook_EnumeratePhysicalDevices(instance, count, out ? list : NULL);
    for (uint32_t i = 0; out && i < *count; i++) {
        out[i].physicalDeviceCount = 1;
        out[i].physicalDevices[0] = list[i];
        out[i].subsetAllocation = VK_FALSE;
    }
    return result;
}

static void disguise(VkPhysicalDevice gpu, VkPhysicalDeviceProperties *properties)
{
    switch (kind_of(gpu)) {
    case 'c': properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_CPU; break;
    case 'i':
    case 'j': properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU; break;
    case 'v': properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU; break;
    default: properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
    }
    snprintf(properties->deviceName, sizeof properties->deviceName, "Simulated %s GPU on llvmpipe",
             driver->gigabytes[0] ? "unnamed" : gpu_type_name(properties->deviceType));
    offer_limits(&properties->limits);
    offer_atom(&properties->limits);
    const bool lacks_some = driver->no_features || driver->lacked_features;
    if (lacks_some && VK_API_VERSION_MINOR(properties->apiVersion) > 3) // 1.4 requires many of them
        properties->apiVersion = VK_API_VERSION_1_3;
    if (kind_of(gpu) == 'o')
        properties->apiVersion = VK_API_VERSION_1_2;
    if (driver->vulkan_1_0)
        properties->apiVersion = VK_API_VERSION_1_0;
}

static void hook_GetPhysicalDeviceProperties(VkPhysicalDevice gpu, VkPhysicalDeviceProperties *out)
{
    real.GetPhysicalDeviceProperties(gpu, out);
    disguise(gpu, out);
}

static void hook_GetPhysicalDeviceProperties2(VkPhysicalDevice gpu,
                                              VkPhysicalDeviceProperties2 *out)
{
    real.GetPhysicalDeviceProperties2(gpu, out);
    disguise(gpu, &out->properties);
    VkBaseOutStructure *subset = (void *)find_in_chain(out->pNext, PORTABILITY_PROPERTIES_TYPE);
    if (subset)
        *(uint32_t *)(subset + 1) = PORTABILITY_STRIDE_ALIGNMENT;

    // No two GPUs are the same one.
    VkPhysicalDeviceIDProperties *ids =
        (void *)find_in_chain(out->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES);
    VkPhysicalDeviceVulkan11Properties *core =
        (void *)find_in_chain(out->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_PROPERTIES);
    if (ids)
        ids->deviceUUID[VK_UUID_SIZE - 1] ^= (uint8_t)gpu_index(gpu);
    if (core)
        core->deviceUUID[VK_UUID_SIZE - 1] ^= (uint8_t)gpu_index(gpu);
}

// No family binds sparse memory, so no sparse feature may be offered. They stand in a row.
static void hide_sparse(VkPhysicalDeviceFeatures *features)
{
    const size_t first = offsetof(VkPhysicalDeviceFeatures, sparseBinding);
    const size_t end = offsetof(VkPhysicalDeviceFeatures, variableMultisampleRate);
    memset((char *)features + first, 0, end - first);
}

static void hook_GetPhysicalDeviceFeatures(VkPhysicalDevice gpu, VkPhysicalDeviceFeatures *out)
{
    real.GetPhysicalDeviceFeatures(gpu, out);
    hide_sparse(out);
    offer_features(out, NULL);
}

// A driver leaves a structure that it does not know as it is. So lavapipe gets these in disguise.
static void get_features_of_1_2(VkPhysicalDevice gpu, VkPhysicalDeviceFeatures2 *out)
{
    static const VkStructureType newer[] = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DYNAMIC_RENDERING_FEATURES,
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SYNCHRONIZATION_2_FEATURES,
    };
    VkBaseOutStructure *found[COUNT_OF(newer)];
    for (uint32_t i = 0; i < COUNT_OF(newer); i++)
        if ((found[i] = (void *)find_in_chain(out->pNext, newer[i])))
            found[i]->sType = VK_STRUCTURE_TYPE_MAX_ENUM;
    real.GetPhysicalDeviceFeatures2(gpu, out);
    for (uint32_t i = 0; i < COUNT_OF(newer); i++)
        if (found[i])
            found[i]->sType = newer[i];
}

static void hook_GetPhysicalDeviceFeatures2(VkPhysicalDevice gpu, VkPhysicalDeviceFeatures2 *out)
{
    (kind_of(gpu) == 'o' ? get_features_of_1_2 : real.GetPhysicalDeviceFeatures2)(gpu, out);
    hide_sparse(&out->features);
    offer_features(&out->features, out->pNext);
    for (const VkBaseInStructure *link = out->pNext; driver->no_extensions && link;
         link = link->pNext)
        if (link->sType >= FIRST_EXTENSION_TYPE && !is_within_creation())
            simulated->asked_about_extension = true;
    VkBaseOutStructure *subset = (void *)find_in_chain(out->pNext, PORTABILITY_FEATURES_TYPE);
    for (int i = 0; subset && i < PORTABILITY_FEATURE_COUNT; i++)
        ((VkBool32 *)(subset + 1))[i] = VK_TRUE;
}

static void hook_GetPhysicalDeviceMemoryProperties(VkPhysicalDevice gpu,
                                                   VkPhysicalDeviceMemoryProperties *out)
{
    real.GetPhysicalDeviceMemoryProperties(gpu, out);
    offer_memory(gpu_index(gpu), out);
}

static void hook_GetPhysicalDeviceMemoryProperties2(VkPhysicalDevice gpu,
                                                    VkPhysicalDeviceMemoryProperties2 *out)
{
    real.GetPhysicalDeviceMemoryProperties2(gpu, out);
    offer_memory(gpu_index(gpu), &out->memoryProperties);
    VkPhysicalDeviceMemoryBudgetPropertiesEXT *budget = (void *)find_in_chain(
        out->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT);
    for (uint32_t i = 0; budget && i < out->memoryProperties.memoryHeapCount; i++)
        budget->heapBudget[i] = out->memoryProperties.memoryHeaps[i].size;
}

static VkResult hook_EnumerateDeviceExtensionProperties(VkPhysicalDevice gpu, const char *layer,
                                                        uint32_t *count, VkExtensionProperties *out)
{
    return layer ? VK_ERROR_LAYER_NOT_PRESENT
                 : list_device_extensions(gpu, kind_of(gpu), count, out);
}

static void hook_GetPhysicalDeviceQueueFamilyProperties(VkPhysicalDevice gpu, uint32_t *count,
                                                        VkQueueFamilyProperties *out)
{
    const char *drawing = kind_of(gpu) == 'n' ? "" : "bg";
    VkQueueFamilyProperties list[MAX_FAMILIES];
    const uint32_t length = offered_family_count(driver);
    for (uint32_t i = 0; i < length; i++)
        list[i] = (VkQueueFamilyProperties){
            .queueFlags = VK_QUEUE_TRANSFER_BIT |
                          (family_is(driver, i, drawing) ? VK_QUEUE_GRAPHICS_BIT : 0) |
                          (family_is(driver, i, "bgp") ? VK_QUEUE_COMPUTE_BIT : 0),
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
    HOOK(CreateInstance),
    HOOK(DestroyInstance),
    HOOK(EnumeratePhysicalDevices),
    HOOK(EnumeratePhysicalDeviceGroups),
    HOOK(GetPhysicalDeviceProperties),
    HOOK(GetPhysicalDeviceProperties2),
    HOOK(GetPhysicalDeviceFeatures),
    HOOK(GetPhysicalDeviceFeatures2),
    HOOK(GetPhysicalDeviceMemoryProperties),
    HOOK(GetPhysicalDeviceMemoryProperties2),
    HOOK(EnumerateDeviceExtensionProperties),
    HOOK(GetPhysicalDeviceQueueFamilyProperties),
    HOOK(GetPhysicalDeviceQueueFamilyProperties2),
    {0},
};
