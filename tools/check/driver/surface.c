// The simulated surface, and the queries about it.
#include "driver.h"

#include "../shared/window.h"

#define SECONDS_WITHOUT_AREA_ON_SCREEN 3

// The window to watch is the first that has had a swapchain, for as long as it has a surface.
static const Surface *watched;

void surface_watch(const Surface *surface)
{
    if (watched)
        return;
    watched = surface;
    simulated->window = surface->window;
}

static VkResult create_surface(const char *call, uint32_t window, VkSurfaceKHR *out)
{
    LOCKED();
    if (out_of_memory(call))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    Surface *surface = allocate(1, sizeof *surface);
    *surface = (Surface){.window = window, .users = 1};
    *out = (VkSurfaceKHR)surface;
    if (!watched)
        simulated->window = window;
    return VK_SUCCESS;
}

static VkResult hook_CreateXcbSurfaceKHR(VkInstance instance, const VkXcbSurfaceCreateInfoKHR *info,
                                         const VkAllocationCallbacks *allocator, VkSurfaceKHR *out)
{
    (void)instance, (void)allocator;
    return create_surface("vkCreateXcbSurfaceKHR", info->window, out);
}

static VkResult hook_CreateXlibSurfaceKHR(VkInstance instance, const XlibSurfaceCreateInfo *info,
                                          const VkAllocationCallbacks *allocator, VkSurfaceKHR *out)
{
    (void)instance, (void)allocator;
    return create_surface("vkCreateXlibSurfaceKHR", (uint32_t)info->window, out);
}

// The extension is offered, for programs that enable it beside X11's. No compositor is in reach.
static VkResult hook_CreateWaylandSurfaceKHR(VkInstance instance, const void *info,
                                             const VkAllocationCallbacks *allocator,
                                             VkSurfaceKHR *out)
{
    (void)instance, (void)info, (void)allocator;
    return create_surface("vkCreateWaylandSurfaceKHR", XCB_NONE, out);
}

void surface_release(Surface *surface)
{
    LOCKED();
    if (!surface || --surface->users > 0)
        return;
    watched = watched == surface ? NULL : watched;
    free(surface);
}

static void hook_DestroySurfaceKHR(VkInstance instance, VkSurfaceKHR surface,
                                   const VkAllocationCallbacks *allocator)
{
    (void)instance, (void)allocator;
    surface_release((Surface *)surface);
}

static bool has_area(void)
{
    static double lost_at;
    if (simulated->minimised || driver->no_area)
        return false;
    if (!trouble_is(NO_AREA) || orders->area_restored)
        return true;
    if (lost_at == 0)
        lost_at = seconds_now();
    return orders->on_screen && seconds_now() > lost_at + SECONDS_WITHOUT_AREA_ON_SCREEN;
}

VkSurfaceCapabilitiesKHR surface_capabilities(Surface *surface)
{
    LOCKED();
    VkSurfaceCapabilitiesKHR capabilities = offered_capabilities(driver);
    VkExtent2D size = {0};
    surface->lost |= !window_size(surface->window, &size);
    simulated->no_area = !has_area();
    if (driver->resize == RESIZE_SILENT || simulated->no_area)
        return capabilities;

    const uint32_t scale = driver->double_pixels ? 2 : 1;
    size = (VkExtent2D){size.width * scale, size.height * scale};
    capabilities.currentExtent = capabilities.minImageExtent = capabilities.maxImageExtent = size;
    if (!extent_is_recent(simulated, size))
        simulated->extents[simulated->extent_count++ % REMEMBERED_EXTENTS] = size;
    return capabilities;
}

// A null surface is allowed by VK_GOOGLE_surfaceless_query.
static VkResult refuse_query(const char *call, VkSurfaceKHR handle)
{
    LOCKED();
    static bool lost_once;
    Surface *surface = (Surface *)handle;
    if (!surface)
        return VK_SUCCESS;
    if (driver->trouble == QUERY_SURFACE_LOST && simulated->troubled && !lost_once)
        surface->lost = lost_once = true;
    surface->lost |= driver->trouble == EVERY_SURFACE_LOST && simulated->troubled;
    return surface->lost ? tell_trouble(call, VK_ERROR_SURFACE_LOST_KHR) : VK_SUCCESS;
}

static VkResult refuse_list(const char *call, VkSurfaceKHR surface, const void *array)
{
    const VkResult refused = refuse_query(call, surface);
    return refused == VK_SUCCESS && out_of_memory_for_list(call, array)
               ? VK_ERROR_OUT_OF_HOST_MEMORY
               : refused;
}

static VkResult hook_GetPhysicalDeviceSurfaceCapabilitiesKHR(VkPhysicalDevice gpu,
                                                             VkSurfaceKHR handle,
                                                             VkSurfaceCapabilitiesKHR *out)
{
    LOCKED();
    (void)gpu;
    static bool raced;
    Surface *surface = (Surface *)handle;
    const VkSurfaceCapabilitiesKHR capabilities = surface_capabilities(surface);
    const VkResult refused = refuse_query("vkGetPhysicalDeviceSurfaceCapabilitiesKHR", handle);
    if (refused < 0)
        return refused;
    if (out_of_memory_if_any("vkGetPhysicalDeviceSurfaceCapabilitiesKHR"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    *out = capabilities;
    if (out->currentExtent.width == 0)
        tell_trouble("the query for the extent gave 0x0 and", VK_SUCCESS);
    if (driver->trouble == EXTENT_RACE && simulated->troubled && !raced) {
        raced = true;
        window_resize(surface->window,
                      (VkExtent2D){out->currentExtent.width + 40, out->currentExtent.height + 30});
    }
    return VK_SUCCESS;
}

static VkResult
hook_GetPhysicalDeviceSurfaceCapabilities2KHR(VkPhysicalDevice gpu,
                                              const VkPhysicalDeviceSurfaceInfo2KHR *info,
                                              VkSurfaceCapabilities2KHR *out)
{
    return hook_GetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, info->surface,
                                                        &out->surfaceCapabilities);
}

static VkResult list_formats(const char *call, VkSurfaceKHR surface, uint32_t *count,
                             VkSurfaceFormatKHR *out)
{
    VkSurfaceFormatKHR list[MAX_FORMATS];
    const VkResult refused = refuse_list(call, surface, out);
    const uint32_t length = offered_formats(driver, simulated->troubled, list);
    return refused < 0 ? refused : return_list(list, length, sizeof *list, count, out);
}

static VkResult hook_GetPhysicalDeviceSurfaceFormatsKHR(VkPhysicalDevice gpu, VkSurfaceKHR surface,
                                                        uint32_t *count, VkSurfaceFormatKHR *out)
{
    (void)gpu;
    return list_formats("vkGetPhysicalDeviceSurfaceFormatsKHR", surface, count, out);
}

static VkResult
hook_GetPhysicalDeviceSurfaceFormats2KHR(VkPhysicalDevice gpu,
                                         const VkPhysicalDeviceSurfaceInfo2KHR *info,
                                         uint32_t *count, VkSurfaceFormat2KHR *out)
{
    (void)gpu;
    VkSurfaceFormatKHR taken[MAX_FORMATS];
    const VkResult result = list_formats("vkGetPhysicalDeviceSurfaceFormats2KHR", info->surface,
                                         count, out ? taken : NULL);
    for (uint32_t i = 0; result >= 0 && out && i < *count; i++)
        out[i].surfaceFormat = taken[i];
    return result;
}

static VkResult hook_GetPhysicalDeviceSurfacePresentModesKHR(VkPhysicalDevice gpu,
                                                             VkSurfaceKHR surface, uint32_t *count,
                                                             VkPresentModeKHR *out)
{
    (void)gpu;
    VkPresentModeKHR modes[MAX_MODES];
    const uint32_t length = offered_modes(driver, modes);
    const VkResult refused = refuse_list("vkGetPhysicalDeviceSurfacePresentModesKHR", surface, out);
    return refused < 0 ? refused : return_list(modes, length, sizeof *modes, count, out);
}

static VkResult hook_GetPhysicalDevicePresentRectanglesKHR(VkPhysicalDevice gpu,
                                                           VkSurfaceKHR handle, uint32_t *count,
                                                           VkRect2D *out)
{
    LOCKED();
    (void)gpu;
    VkRect2D whole = {.extent = surface_capabilities((Surface *)handle).currentExtent};
    if (driver->resize == RESIZE_SILENT)
        window_size(((const Surface *)handle)->window, &whole.extent);
    return return_list(&whole, 1, sizeof whole, count, out);
}

static VkResult hook_GetDeviceGroupSurfacePresentModesKHR(VkDevice device, VkSurfaceKHR surface,
                                                          VkDeviceGroupPresentModeFlagsKHR *modes)
{
    (void)device;
    *modes = VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR;
    return refuse_query("vkGetDeviceGroupSurfacePresentModesKHR", surface);
}

static VkBool32 presentation_support(VkPhysicalDevice gpu, uint32_t family)
{
    return family_presents(driver, gpu_index(gpu), family);
}

static VkResult hook_GetPhysicalDeviceSurfaceSupportKHR(VkPhysicalDevice gpu, uint32_t family,
                                                        VkSurfaceKHR surface, VkBool32 *out)
{
    LOCKED();
    if (out_of_memory_if_any("vkGetPhysicalDeviceSurfaceSupportKHR"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const bool unusable = driver->trouble == NEW_SURFACE_UNUSABLE && simulated->troubled;
    *out = presentation_support(gpu, family) && !unusable;
    return ((const Surface *)surface)->lost ? VK_ERROR_SURFACE_LOST_KHR : VK_SUCCESS;
}

const Hook surface_hooks[] = {
    HOOK(CreateXcbSurfaceKHR),
    HOOK(CreateXlibSurfaceKHR),
    HOOK(CreateWaylandSurfaceKHR),
    HOOK(DestroySurfaceKHR),
    HOOK(GetPhysicalDeviceSurfaceCapabilitiesKHR),
    HOOK(GetPhysicalDeviceSurfaceCapabilities2KHR),
    HOOK(GetPhysicalDeviceSurfaceFormatsKHR),
    HOOK(GetPhysicalDeviceSurfaceFormats2KHR),
    HOOK(GetPhysicalDeviceSurfacePresentModesKHR),
    HOOK(GetPhysicalDevicePresentRectanglesKHR),
    HOOK(GetDeviceGroupSurfacePresentModesKHR),
    HOOK(GetPhysicalDeviceSurfaceSupportKHR),
    {"vkGetPhysicalDeviceXcbPresentationSupportKHR", (PFN_vkVoidFunction)presentation_support},
    {"vkGetPhysicalDeviceXlibPresentationSupportKHR", (PFN_vkVoidFunction)presentation_support},
    {0},
};
