// Devices. lavapipe's has one queue and no portability subset, whatever the program was told.
#include "driver.h"

static atomic_uint mappable_type; // the same on every device

uint32_t mappable_memory_type(void)
{
    return mappable_type;
}

static uint32_t find_mappable_type(VkPhysicalDevice gpu)
{
    VkPhysicalDeviceMemoryProperties memory;
    real.GetPhysicalDeviceMemoryProperties(gpu, &memory);
    for (uint32_t i = 0; i < memory.memoryTypeCount; i++)
        if (memory.memoryTypes[i].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT)
            return i;
    return 0;
}

static VkResult hook_CreateDevice(VkPhysicalDevice gpu, const VkDeviceCreateInfo *requested,
                                  const VkAllocationCallbacks *allocator, VkDevice *device)
{
    if (out_of_memory("vkCreateDevice"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    simulated->gpu = gpu_index(gpu);
    for (uint32_t i = 0; i < requested->queueCreateInfoCount; i++)
        if (requested->pQueueCreateInfos[i].queueFamilyIndex >= offered_family_count(driver))
            return VK_ERROR_INITIALIZATION_FAILED;
    if (lacked_extension(driver, requested->ppEnabledExtensionNames,
                         requested->enabledExtensionCount, true))
        return VK_ERROR_EXTENSION_NOT_PRESENT;
    if (lacked_feature(driver, requested))
        return VK_ERROR_FEATURE_NOT_PRESENT;

    const float priority = 1.0f;
    const VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueCount = 1,
        .pQueuePriorities = &priority,
    };
    VkDeviceCreateInfo info = *requested;
    const char **names = real_extensions(info.ppEnabledExtensionNames, &info.enabledExtensionCount);
    info.ppEnabledExtensionNames = names;
    info.queueCreateInfoCount = 1;
    info.pQueueCreateInfos = &queue;
    const VkResult result = real.CreateDevice(gpu, &info, allocator, device);
    free(names);

    if (result == VK_ERROR_FEATURE_NOT_PRESENT)
        simulated->lacked_feature = true;
    if (result != VK_SUCCESS)
        return result;
    real_load_device(*device);
    mappable_type = find_mappable_type(gpu);
    forget_lost_device();
    return VK_SUCCESS;
}

static void hook_DestroyDevice(VkDevice device, const VkAllocationCallbacks *allocator)
{
    queues_forget(device);
    real.DestroyDevice(device, allocator);
}

const Hook device_hooks[] = {HOOK(CreateDevice), HOOK(DestroyDevice), {0}};
