#include "report.h"

void report_loader(const Options *options)
{
    // A 1.0 loader lacks this function, so it is looked up by name instead of linked.
    PFN_vkVoidFunction found = vkGetInstanceProcAddr(NULL, "vkEnumerateInstanceVersion");
    uint32_t version = VK_API_VERSION_1_0;
    if (found)
        ((PFN_vkEnumerateInstanceVersion)found)(&version);
    log_info("Vulkan loader: version %u.%u.%u", VK_VERSION_MAJOR(version),
             VK_VERSION_MINOR(version), VK_VERSION_PATCH(version));

    // Fetched even when they are not printed: this is where a driver's broken manifest shows.
    uint32_t count;
    VK_CHECK(vkEnumerateInstanceExtensionProperties(NULL, &count, NULL));
    VkExtensionProperties *extensions = allocate(count, sizeof *extensions);
    VK_CHECK(vkEnumerateInstanceExtensionProperties(NULL, &count, extensions));
    for (uint32_t i = 0; options->verbose && i < count; i++)
        log_info("  offers extension %s", extensions[i].extensionName);
    free(extensions);
    if (!options->verbose)
        return;

    VK_CHECK(vkEnumerateInstanceLayerProperties(&count, NULL));
    VkLayerProperties *layers = allocate(count, sizeof *layers);
    VK_CHECK(vkEnumerateInstanceLayerProperties(&count, layers));
    for (uint32_t i = 0; i < count; i++)
        log_info("  offers layer %s", layers[i].layerName);
    free(layers);
}

void report_instance(const VkInstanceCreateInfo *info)
{
    log_info("Validation: %s", info->enabledLayerCount > 0 ? "on" : "off");
    for (uint32_t i = 0; i < info->enabledExtensionCount; i++)
        log_info("Instance extension: %s", info->ppEnabledExtensionNames[i]);
}

void report_gpu(VkPhysicalDevice gpu, uint32_t index, const VkPhysicalDeviceProperties *facts,
                const Options *options)
{
    log_info("GPU %u: %s (%s)", index, facts->deviceName, gpu_type_name(facts->deviceType));
    uint32_t count;
    VK_CHECK(vkEnumerateDeviceExtensionProperties(gpu, NULL, &count, NULL));
    VkExtensionProperties *extensions = allocate(count, sizeof *extensions);
    VK_CHECK(vkEnumerateDeviceExtensionProperties(gpu, NULL, &count, extensions));
    for (uint32_t i = 0; options->verbose && i < count; i++)
        log_info("  offers extension %s", extensions[i].extensionName);
    free(extensions);
}

bool report_need(bool met, const char *what)
{
    if (!met)
        log_info("  passed over: it lacks %s", what);
    return met;
}

// A surface that is lost meanwhile only cuts these lists short. The next frame will hear of it.
void report_swapchain(VkPhysicalDevice gpu, const VkSurfaceCapabilitiesKHR *limits,
                      const VkSwapchainCreateInfoKHR *info, uint32_t images, const Options *options)
{
    VkSurfaceKHR surface = info->surface;
    uint32_t count;
    if (VK_CHECK_SURFACE(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, &count, NULL)) < 0)
        return;
    log_info("Surface offers: %u format(s), at least %u images, at most %u (0 means no limit)",
             count, limits->minImageCount, limits->maxImageCount);
    VkSurfaceFormatKHR *formats = allocate(count, sizeof *formats);
    if (VK_CHECK_SURFACE(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, &count, formats)) < 0)
        count = 0;
    for (uint32_t i = 0; options->verbose && i < count; i++)
        log_info("  format %s in %s", format_name(formats[i].format),
                 color_space_name(formats[i].colorSpace));
    free(formats);

    if (VK_CHECK_SURFACE(vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, &count, NULL)) < 0)
        return;
    VkPresentModeKHR *list = allocate(count, sizeof *list);
    if (VK_CHECK_SURFACE(vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, &count, list)) < 0)
        count = 0;
    for (uint32_t i = 0; i < count; i++)
        log_info("  present mode %s", present_mode_name(list[i]));
    free(list);

    const char *mode = present_mode_name(info->presentMode);
    if (info->presentMode != options->present_mode)
        log_warning("present mode %s is not offered; using %s.",
                    present_mode_name(options->present_mode), mode);
    log_info("Swapchain: %u images, %ux%u, %s, %s", images, info->imageExtent.width,
             info->imageExtent.height, format_name(info->imageFormat), mode);
}
