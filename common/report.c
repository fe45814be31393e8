#include "report.h"

static void report_instance_extensions(const Options *options)
{
    // Fetched even when they are not printed: this is where a driver's broken manifest shows.
    uint32_t count;
    VK_CHECK(vkEnumerateInstanceExtensionProperties(NULL, &count, NULL));
    VkExtensionProperties *extensions = allocate(count, sizeof *extensions);
    VK_CHECK(vkEnumerateInstanceExtensionProperties(NULL, &count, extensions));
    if (options->verbose)
        for (uint32_t i = 0; i < count; i++)
            log_info("  offers extension %s", extensions[i].extensionName);
    free(extensions);
}

static void report_layers(void)
{
    uint32_t count;
    VK_CHECK(vkEnumerateInstanceLayerProperties(&count, NULL));
    VkLayerProperties *layers = allocate(count, sizeof *layers);
    VK_CHECK(vkEnumerateInstanceLayerProperties(&count, layers));
    for (uint32_t i = 0; i < count; i++)
        log_info("  offers layer %s", layers[i].layerName);
    free(layers);
}

void report_loader(const Options *options)
{
    // A 1.0 loader lacks this function, so it is looked up by name instead of linked.
    const PFN_vkEnumerateInstanceVersion get_version =
        (PFN_vkEnumerateInstanceVersion)vkGetInstanceProcAddr(NULL, "vkEnumerateInstanceVersion");
    uint32_t version = VK_API_VERSION_1_0;
    if (get_version)
        get_version(&version);
    log_info("Vulkan loader: version %u.%u.%u", VK_VERSION_MAJOR(version),
             VK_VERSION_MINOR(version), VK_VERSION_PATCH(version));

    report_instance_extensions(options);
    if (options->verbose)
        report_layers();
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
    if (options->verbose)
        for (uint32_t i = 0; i < count; i++)
            log_info("  offers extension %s", extensions[i].extensionName);
    free(extensions);
}

bool report_need(bool met, const char *what)
{
    if (!met)
        log_info("  passed over: it lacks %s", what);
    return met;
}

// A surface that is lost meanwhile only cuts this list short, or the next. A frame will hear of it.
static void report_formats(VkPhysicalDevice gpu, VkSurfaceKHR surface,
                           const VkSurfaceCapabilitiesKHR *limits, const Options *options)
{
    uint32_t count;
    if (VK_CHECK_SURFACE(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, &count, NULL)) < 0)
        return;
    log_info("Surface offers: %u format(s), at least %u images, at most %u (0 means no limit)",
             count, limits->minImageCount, limits->maxImageCount);

    VkSurfaceFormatKHR *formats = allocate(count, sizeof *formats);
    const VkResult result =
        VK_CHECK_SURFACE(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, &count, formats));
    if (result >= 0 && options->verbose)
        for (uint32_t i = 0; i < count; i++)
            log_info("  format %s in %s", format_name(formats[i].format),
                     color_space_name(formats[i].colorSpace));
    free(formats);
}

static void report_present_modes(VkPhysicalDevice gpu, VkSurfaceKHR surface)
{
    uint32_t count;
    if (VK_CHECK_SURFACE(vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, &count, NULL)) < 0)
        return;
    VkPresentModeKHR *modes = allocate(count, sizeof *modes);
    const VkResult result =
        VK_CHECK_SURFACE(vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, &count, modes));
    if (result >= 0)
        for (uint32_t i = 0; i < count; i++)
            log_info("  present mode %s", present_mode_name(modes[i]));
    free(modes);
}

void report_swapchain(VkPhysicalDevice gpu, const VkSurfaceCapabilitiesKHR *limits,
                      const VkSwapchainCreateInfoKHR *info, uint32_t image_count,
                      const Options *options)
{
    report_formats(gpu, info->surface, limits, options);
    report_present_modes(gpu, info->surface);

    const char *mode = present_mode_name(info->presentMode);
    if (info->presentMode != options->present_mode)
        log_warning("present mode %s is not offered; using %s.",
                    present_mode_name(options->present_mode), mode);
    log_info("Swapchain: %u images, %ux%u, %s, %s", image_count, info->imageExtent.width,
             info->imageExtent.height, format_name(info->imageFormat), mode);
}
