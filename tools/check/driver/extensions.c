// The extensions on offer: lavapipe's, less those that are not simulated, and a few made-up ones.
#include "driver.h"

#define SWAPCHAIN_COLORSPACE VK_EXT_SWAPCHAIN_COLOR_SPACE_EXTENSION_NAME
#define PORTABILITY_ENUMERATION VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME

// These are simulated, although their names say that they touch a surface or a swapchain.
static const char *const simulated_instance[] = {
    "VK_KHR_surface",         "VK_KHR_xcb_surface", "VK_KHR_xlib_surface",
    "VK_KHR_wayland_surface", SWAPCHAIN_COLORSPACE, "VK_KHR_get_surface_capabilities2",
};
static const char *const simulated_device[] = {
    "VK_KHR_swapchain", "VK_KHR_swapchain_mutable_format", "VK_KHR_incremental_present"};

// By a part of the name, so that extensions yet to be written are hidden too. They would hand
// lavapipe a made-up surface, swapchain or queue, or signal a semaphore behind our back.
bool extension_is_hidden(const char *name)
{
    static const char *const components[] = {
        "surface",       "swapchain",   "present",
        "display",       "full_screen", "hdr_metadata",
        "latency",       "anti_lag",    "native_buffer",
        "checkpoints",   "performance", "debug_marker",
        "sparse",        "perf_hint",   "compute_queue",
        "_semaphore_fd", "_fence_fd",   "device_memory_report",
        "metal",         "FUCHSIA",
    };
    if (has_name(simulated_instance, COUNT_OF(simulated_instance), name) ||
        has_name(simulated_device, COUNT_OF(simulated_device), name))
        return false;
    for (uint32_t i = 0; i < COUNT_OF(components); i++)
        if (strstr(name, components[i]))
            return true;
    return false;
}

bool extension_is_made_up(const char *name)
{
    static const char *const names[] = {SWAPCHAIN_COLORSPACE, PORTABILITY_ENUMERATION,
                                        PORTABILITY_SUBSET};
    return has_name(names, COUNT_OF(names), name);
}

const char **real_extensions(const char *const *names, uint32_t *count)
{
    const char **kept = allocate(*count, sizeof *kept);
    const uint32_t all = *count;
    *count = 0;
    for (uint32_t i = 0; i < all; i++)
        if (!extension_is_made_up(names[i]))
            kept[(*count)++] = names[i];
    return kept;
}

// Many extensions need Vulkan 1.1, and more come each year, so we list common ones that do not.
static bool suits_vulkan_1_0(const char *name)
{
    static const char *const names[] = {
        "VK_KHR_bind_memory2",
        "VK_KHR_create_renderpass2",
        "VK_KHR_dedicated_allocation",
        "VK_KHR_depth_stencil_resolve",
        "VK_KHR_descriptor_update_template",
        "VK_KHR_device_group",
        "VK_KHR_driver_properties",
        "VK_KHR_dynamic_rendering",
        "VK_KHR_get_memory_requirements2",
        "VK_KHR_image_format_list",
        "VK_KHR_imageless_framebuffer",
        "VK_KHR_maintenance1",
        "VK_KHR_maintenance2",
        "VK_KHR_maintenance3",
        "VK_KHR_multiview",
        "VK_KHR_push_descriptor",
        "VK_KHR_shader_draw_parameters",
        "VK_KHR_synchronization2",
        "VK_KHR_timeline_semaphore",
        "VK_EXT_extended_dynamic_state",
    };
    return has_name(names, COUNT_OF(names), name);
}

static uint32_t keep_simulated(VkExtensionProperties *list, uint32_t count, bool has_swapchain,
                               bool is_old)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        const char *name = list[i].extensionName;
        const bool presents = has_name(simulated_device, COUNT_OF(simulated_device), name);
        if (driver->no_surfaces && strstr(name, "surface"))
            continue;
        if (!extension_is_hidden(name) && !extension_is_made_up(name) &&
            (presents ? has_swapchain : !is_old || suits_vulkan_1_0(name)))
            list[kept++] = list[i];
    }
    return kept;
}

bool is_within_creation(void)
{
    const Stack stack = stack_here(NULL);
    return strcmp(stack.call, "vkCreateInstance") == 0 || strcmp(stack.call, "vkCreateDevice") == 0;
}

// The loader refuses an extension that is not listed before any layer has seen it asked for. So it
// is shown them all, and the driver does the refusing.
static VkResult return_extensions(VkExtensionProperties *list, uint32_t length, bool of_device,
                                  uint32_t *count, VkExtensionProperties *out)
{
    const bool hides = driver->no_extensions && !is_within_creation();
    for (uint32_t i = length; hides && i-- > 0;)
        if (lacks_extension(driver, list[i].extensionName, of_device))
            list[i] = list[--length];
    const VkResult result = return_list(list, length, sizeof *list, count, out);
    free(list);
    return result;
}

VkResult list_instance_extensions(uint32_t *count, VkExtensionProperties *out)
{
    const PFN_vkEnumerateInstanceExtensionProperties enumerate =
        (PFN_vkEnumerateInstanceExtensionProperties)real.GetInstanceProcAddr(
            NULL, "vkEnumerateInstanceExtensionProperties");
    uint32_t length = 0;
    enumerate(NULL, &length, NULL);
    VkExtensionProperties *list = allocate(length + 2, sizeof *list);
    enumerate(NULL, &length, list);
    length = keep_simulated(list, length, true, false);
    if (!driver->no_surfaces)
        list[length++] = (VkExtensionProperties){SWAPCHAIN_COLORSPACE, 4};

    // A newer loader offers this itself. Offering it here lets an older one simulate MoltenVK too.
    if (driver->portability && orders->knows_portability)
        list[length++] = (VkExtensionProperties){PORTABILITY_ENUMERATION, 1};
    return return_extensions(list, length, false, count, out);
}

VkResult list_device_extensions(VkPhysicalDevice gpu, char kind, uint32_t *count,
                                VkExtensionProperties *out)
{
    uint32_t length = 0;
    real.EnumerateDeviceExtensionProperties(gpu, NULL, &length, NULL);
    VkExtensionProperties *list = allocate(length + 1, sizeof *list);
    real.EnumerateDeviceExtensionProperties(gpu, NULL, &length, list);
    const bool has_1_2 = kind == 'o';
    length = keep_simulated(list, length, kind != 'x', driver->vulkan_1_0 || has_1_2);
    for (uint32_t i = length; has_1_2 && i-- > 0;)
        if (strcmp(list[i].extensionName, "VK_KHR_dynamic_rendering") == 0 ||
            strcmp(list[i].extensionName, "VK_KHR_synchronization2") == 0)
            list[i] = list[--length];
    if (driver->portability)
        list[length++] = (VkExtensionProperties){PORTABILITY_SUBSET, 1};
    return return_extensions(list, length, true, count, out);
}
