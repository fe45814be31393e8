#include "device.h"

#include "report.h"

#define NO_FAMILY UINT32_MAX

// Its macro is in vulkan_beta.h, which is not included by default.
#define PORTABILITY_SUBSET "VK_KHR_portability_subset"

// Fills in a Device as far as its two families, with NO_FAMILY for a job that none can do.
static Device find_families(VkPhysicalDevice gpu, VkSurfaceKHR surface)
{
    uint32_t count;
    vkGetPhysicalDeviceQueueFamilyProperties(gpu, &count, NULL);
    VkQueueFamilyProperties *families = allocate(count, sizeof *families);
    vkGetPhysicalDeviceQueueFamilyProperties(gpu, &count, families);

    Device device = {.gpu = gpu, .graphics_family = NO_FAMILY, .present_family = NO_FAMILY};
    for (uint32_t i = 0; i < count; i++) {
        // Drawing is a property of the family. Presenting depends on the surface too.
        const bool draws = families[i].queueFlags & VK_QUEUE_GRAPHICS_BIT;
        VkBool32 presents;
        VK_CHECK(vkGetPhysicalDeviceSurfaceSupportKHR(gpu, i, surface, &presents));
        if (draws)
            device.graphics_family = i;
        if (presents)
            device.present_family = i;
        if (draws && presents)
            break; // one family for both jobs is best: images never have to be shared
    }
    free(families);
    return device;
}

static bool has_extension(VkPhysicalDevice gpu, const char *name)
{
    uint32_t count;
    VK_CHECK(vkEnumerateDeviceExtensionProperties(gpu, NULL, &count, NULL));
    VkExtensionProperties *offered = allocate(count, sizeof *offered);
    VK_CHECK(vkEnumerateDeviceExtensionProperties(gpu, NULL, &count, offered));
    const bool found = extension_is_listed(offered, count, name);
    free(offered);
    return found;
}

static bool has_features(VkPhysicalDevice gpu)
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
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(gpu, &properties);
    if (properties.apiVersion >= VK_API_VERSION_1_3)
        v12.pNext = &v13;
    if (properties.apiVersion >= VK_API_VERSION_1_2)
        vkGetPhysicalDeviceFeatures2(gpu, &features);

    bool complete = report_need(v13.dynamicRendering, "Vulkan 1.3's dynamicRendering");
    complete &= report_need(v13.synchronization2, "Vulkan 1.3's synchronization2");
    complete &= report_need(v12.timelineSemaphore, "Vulkan 1.2's timelineSemaphore");
    if (!complete)
        log_info("  stage 09 draws the same picture without these: make run STAGE=09");
    return complete;
}

static bool is_usable(const Device *device)
{
    // No early return, so that every missing thing gets named.
    const char *swapchain = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
    bool usable = report_need(device->graphics_family != NO_FAMILY, "a graphics queue");
    usable &= report_need(device->present_family != NO_FAMILY, "a queue that can present");
    usable &= report_need(has_extension(device->gpu, swapchain), swapchain);
    usable &= has_features(device->gpu);
    return usable;
}

static int rank_gpu(VkPhysicalDeviceType type)
{
    switch (type) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU: return 4;
    case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU: return 3;
    case VK_PHYSICAL_DEVICE_TYPE_CPU: return 1;
    default: return 2;
    }
}

static Device choose_gpu(VkInstance instance, VkSurfaceKHR surface, const Options *options)
{
    uint32_t count;
    VK_CHECK(vkEnumeratePhysicalDevices(instance, &count, NULL));
    if (count == 0)
        FATAL("no GPU was found.\n%s", check_loader_advice("driver"));
    VkPhysicalDevice *gpus = allocate(count, sizeof *gpus);
    VK_CHECK(vkEnumeratePhysicalDevices(instance, &count, gpus));

    // The order of the list means nothing: a software renderer may well come first.
    Device best = {0};
    uint32_t best_index = 0, allowed_count = 0;
    int best_rank = 0;
    for (uint32_t i = 0; i < count; i++) {
        VkPhysicalDeviceProperties facts;
        vkGetPhysicalDeviceProperties(gpus[i], &facts);
        report_gpu(gpus[i], i, &facts, options);
        if (options->gpu && !options_gpu_matches(options->gpu, i, facts.deviceName))
            continue;
        allowed_count++;
        const Device candidate = find_families(gpus[i], surface);
        if (is_usable(&candidate) && rank_gpu(facts.deviceType) > best_rank) {
            best = candidate;
            best_index = i;
            best_rank = rank_gpu(facts.deviceType);
        }
    }
    free(gpus); // only the list: the GPUs belong to the instance

    if (options->gpu && allowed_count == 0)
        options_reject("--gpu", options->gpu, "an index, or part of a name, from the list above");
    if (!best.gpu)
        FATAL("no suitable GPU. What each one lacks is listed above.\n%s",
              check_loader_advice("driver"));
    log_info("Using GPU %u: %s", best_index, options->gpu ? "named by --gpu" : "none ranks higher");
    return best;
}

Device device_create(VkInstance instance, VkSurfaceKHR surface, const Options *options)
{
    Device device = choose_gpu(instance, surface, options);

    // A family may be named only once, so the second entry counts only if it differs.
    const float priority = 1.0f;
    const VkDeviceQueueCreateInfo queues[] = {
        {
            .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
            .queueFamilyIndex = device.graphics_family,
            .queueCount = 1,
            .pQueuePriorities = &priority,
        },
        {
            .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
            .queueFamilyIndex = device.present_family,
            .queueCount = 1,
            .pQueuePriorities = &priority,
        },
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
    // A GPU that lists the portability subset requires it to be enabled.
    const char *const extensions[] = {VK_KHR_SWAPCHAIN_EXTENSION_NAME, PORTABILITY_SUBSET};
    const VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = &v12,
        .queueCreateInfoCount = device.graphics_family == device.present_family ? 1 : 2,
        .pQueueCreateInfos = queues,
        .enabledExtensionCount = has_extension(device.gpu, PORTABILITY_SUBSET) ? 2 : 1,
        .ppEnabledExtensionNames = extensions,
    };
    VK_CHECK(vkCreateDevice(device.gpu, &info, NULL, &device.handle));

    vkGetDeviceQueue(device.handle, device.graphics_family, 0, &device.graphics_queue);
    vkGetDeviceQueue(device.handle, device.present_family, 0, &device.present_queue);
    log_info("Queue families: graphics %u, present %u", device.graphics_family,
             device.present_family);
    return device;
}
