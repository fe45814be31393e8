#include "gpu.h"

#include "gpu_needs.h"

static QueueFamilies find_queue_families(VkPhysicalDevice gpu, const Surface *surface)
{
    uint32_t count;
    vkGetPhysicalDeviceQueueFamilyProperties(gpu, &count, NULL);
    VkQueueFamilyProperties *families = allocate(count, sizeof *families);
    vkGetPhysicalDeviceQueueFamilyProperties(gpu, &count, families);

    // Drawing is a property of the family. Presenting depends on the surface too.
    FamilySupport *support = allocate(count, sizeof *support);
    for (uint32_t i = 0; i < count; i++) {
        support[i].graphics = families[i].queueFlags & VK_QUEUE_GRAPHICS_BIT;
        support[i].present = surface_accepts(surface, gpu, i);
    }
    const QueueFamilies chosen = choose_queue_families(support, count);
    free(support);
    free(families);
    return chosen;
}

static void find_extensions(Gpu *gpu, bool verbose)
{
    uint32_t count;
    VK_CHECK(vkEnumerateDeviceExtensionProperties(gpu->handle, NULL, &count, NULL));
    VkExtensionProperties *list = allocate(count, sizeof *list);
    VK_CHECK(vkEnumerateDeviceExtensionProperties(gpu->handle, NULL, &count, list));

    gpu->has_swapchain = extension_is_listed(list, count, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    gpu->is_portability_subset = extension_is_listed(list, count, PORTABILITY_SUBSET_EXTENSION);
    for (uint32_t i = 0; verbose && i < count; i++)
        log_info("  offers extension %s", list[i].extensionName);
    free(list);
}

static Gpu examine(VkPhysicalDevice handle, uint32_t index, const Surface *surface, bool verbose)
{
    Gpu gpu = {.handle = handle, .families = find_queue_families(handle, surface)};
    vkGetPhysicalDeviceProperties(handle, &gpu.properties);
    log_info("GPU %u: %s (%s)", index, gpu.properties.deviceName,
             gpu_type_name(gpu.properties.deviceType));
    find_extensions(&gpu, verbose);
    gpu.usable = gpu_meets_needs(&gpu);
    return gpu;
}

// Rules out every GPU that --gpu does not name.
static void keep_only(const char *wanted, Gpu *gpus, uint32_t count)
{
    bool named = false;
    for (uint32_t i = 0; i < count; i++) {
        const bool matches = options_gpu_matches(wanted, i, gpus[i].properties.deviceName);
        gpus[i].usable &= matches;
        named |= matches;
    }
    if (!named)
        options_reject("--gpu", wanted, "an index, or part of a name, from the list above");
}

Gpu gpu_pick(const Surface *surface, const Options *options)
{
    uint32_t count;
    VK_CHECK(vkEnumeratePhysicalDevices(surface->instance, &count, NULL));
    VkPhysicalDevice *handles = allocate(count, sizeof(VkPhysicalDevice));
    VK_CHECK(vkEnumeratePhysicalDevices(surface->instance, &count, handles));

    Gpu *gpus = allocate(count, sizeof *gpus);
    for (uint32_t i = 0; i < count; i++)
        gpus[i] = examine(handles[i], i, surface, options->verbose);
    if (options->gpu)
        keep_only(options->gpu, gpus, count);

    const Gpu *best = choose_gpu(gpus, count);
    if (!best)
        FATAL("no suitable GPU among the %u found; what each lacks is listed above.\n"
              "Try another --gpu, update the driver, or install mesa-vulkan-drivers.",
              count);
    log_info("Using GPU %td: %s", best - gpus,
             options->gpu ? "named by --gpu" : "no usable one is of a faster kind");

    const Gpu chosen = *best;
    free(gpus);
    free(handles);
    return chosen;
}
