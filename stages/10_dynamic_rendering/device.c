#include "device.h"

static VkDeviceQueueCreateInfo one_queue_of(uint32_t family)
{
    static const float priority = 1.0f; // static, because the pointer outlives this function
    return (VkDeviceQueueCreateInfo){
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueFamilyIndex = family,
        .queueCount = 1,
        .pQueuePriorities = &priority,
    };
}

static VkDevice create_handle(const Gpu *gpu)
{
    // A family may be named only once, so the second entry counts only if it differs.
    const VkDeviceQueueCreateInfo queues[] = {
        one_queue_of(gpu->families.graphics),
        one_queue_of(gpu->families.present),
    };
    // A GPU that lists the portability subset requires it to be enabled.
    const char *const extensions[] = {
        VK_KHR_SWAPCHAIN_EXTENSION_NAME,
        PORTABILITY_SUBSET_EXTENSION,
    };
    // A feature is off until it is asked for, even one that every 1.3 device has.
    VkPhysicalDeviceVulkan13Features v13 = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
        .dynamicRendering = VK_TRUE,
        .synchronization2 = VK_TRUE,
    };
    const VkPhysicalDeviceVulkan12Features v12 = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
        .pNext = &v13,
        .timelineSemaphore = VK_TRUE,
    };
    const VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = &v12,
        .queueCreateInfoCount = gpu->families.graphics == gpu->families.present ? 1 : 2,
        .pQueueCreateInfos = queues,
        .enabledExtensionCount = gpu->is_portability_subset ? 2 : 1,
        .ppEnabledExtensionNames = extensions,
    };
    VkDevice handle;
    VK_CHECK(vkCreateDevice(gpu->handle, &info, NULL, &handle));
    return handle;
}

Device device_create(const Gpu *gpu)
{
    Device device = {.gpu = gpu->handle, .families = gpu->families, .handle = create_handle(gpu)};
    vkGetDeviceQueue(device.handle, device.families.graphics, 0, &device.graphics_queue);
    vkGetDeviceQueue(device.handle, device.families.present, 0, &device.present_queue);
    log_info("Queue families: graphics %u, present %u", device.families.graphics,
             device.families.present);
    return device;
}

void device_destroy(const Device *device)
{
    vkDestroyDevice(device->handle, NULL); // its queues go with it
}
