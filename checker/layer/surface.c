// The simulated surface, and what it offers.
#include "layer.h"

#include <xcb/xcb.h>

#include <vulkan/vulkan_xcb.h>

#define MAX_FORMATS 80
#define MAX_SIDE 16384
#define SECONDS_WITHOUT_AREA_ON_SCREEN 3

// As in vulkan_xlib.h, which would need Xlib's headers.
typedef struct {
    VkStructureType sType;
    const void *pNext;
    VkFlags flags;
    void *display;
    unsigned long window;
} XlibSurfaceCreateInfo;

static VkResult create_surface(const char *call, uint32_t window, VkSurfaceKHR *out)
{
    if (out_of_memory(call))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    Surface *surface = allocate(1, sizeof *surface);
    surface->window = window;
    *out = (VkSurfaceKHR)surface;
    report->window = window;
    tally_made(&report->surfaces);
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

static void hook_DestroySurfaceKHR(VkInstance instance, VkSurfaceKHR handle,
                                   const VkAllocationCallbacks *allocator)
{
    LOCKED();
    (void)instance, (void)allocator;
    Surface *surface = (Surface *)handle;
    if (!surface)
        return;
    report->surfaces.alive--;
    if (driver->judge_teardown && !window_state(surface->window).exists)
        fault("destroyed its window before the surface");
    for (const Swapchain *swapchain = swapchains; swapchain; swapchain = swapchain->link)
        if (swapchain->surface == surface) {
            fault(
                "destroyed a surface before its swapchain; a retired one has to be destroyed too");
            return; // the swapchain still points here
        }
    free(surface);
}

bool same_extent(VkExtent2D a, VkExtent2D b)
{
    return a.width == b.width && a.height == b.height;
}

static bool has_area(const WindowState *window)
{
    static double lost_at;
    if (driver->no_area_when_iconified && report->frames > 0 && !window->mapped)
        return false;
    if (!trouble_is(NO_AREA) || shared->area_restored)
        return true;
    if (lost_at == 0)
        lost_at = seconds_now();
    return shared->on_screen && seconds_now() > lost_at + SECONDS_WITHOUT_AREA_ON_SCREEN;
}

static bool was_reported(const Surface *surface, VkExtent2D extent)
{
    for (uint32_t i = 0; i < REMEMBERED_EXTENTS; i++)
        if (same_extent(surface->extents[i], extent))
            return true;
    return false;
}

static void set_extents(Surface *surface, VkSurfaceCapabilitiesKHR *capabilities)
{
    const WindowState window = window_state(surface->window);
    surface->lost |= !window.exists;
    if (driver->resize == RESIZE_SILENT) {
        const uint32_t side = driver->max_side ? driver->max_side : MAX_SIDE;
        capabilities->currentExtent = (VkExtent2D){UINT32_MAX, UINT32_MAX};
        capabilities->minImageExtent = (VkExtent2D){1, 1};
        capabilities->maxImageExtent = (VkExtent2D){side, side};
    } else if (has_area(&window)) {
        const uint32_t scale = driver->double_pixels ? 2 : 1;
        const VkExtent2D size = {window.size.width * scale, window.size.height * scale};
        capabilities->currentExtent = capabilities->minImageExtent = capabilities->maxImageExtent =
            size;
        if (!was_reported(surface, size))
            surface->extents[surface->extent_count++ % REMEMBERED_EXTENTS] = size;
    }
}

VkSurfaceCapabilitiesKHR surface_capabilities(Surface *surface)
{
    const VkSurfaceTransformFlagBitsKHR transform = driver->rotated
                                                        ? VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR
                                                        : VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    VkSurfaceCapabilitiesKHR capabilities = {
        .minImageCount = driver->min_images ? driver->min_images : 3,
        .maxImageCount = driver->max_images,
        .maxImageArrayLayers = 1,
        .supportedTransforms = transform,
        .currentTransform = transform,
        .supportedCompositeAlpha = VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR,
        .supportedUsageFlags = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
    };
    if (!driver->no_opaque)
        capabilities.supportedCompositeAlpha |= VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR;
    if (!driver->attachment_only)
        capabilities.supportedUsageFlags |=
            VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
            VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT |
            VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    set_extents(surface, &capabilities);
    return capabilities;
}

// A size that the window had a moment ago is allowed: no program can avoid that race.
bool surface_allows_extent(Surface *surface, VkExtent2D extent)
{
    const VkExtent2D max = surface_capabilities(surface).maxImageExtent;
    if (extent.width == 0 || extent.height == 0 || max.width == 0)
        return false;
    if (driver->resize == RESIZE_SILENT)
        return extent.width <= max.width && extent.height <= max.height;
    return was_reported(surface, extent);
}

static bool is_lost_at_query(Surface *surface)
{
    static bool done;
    if (driver->trouble == QUERY_SURFACE_LOST && report->troubled && !done)
        surface->lost = done = true;
    surface->lost |= driver->trouble == EVERY_SURFACE_LOST && report->troubled;
    return surface->lost;
}

static VkResult hook_GetPhysicalDeviceSurfaceCapabilitiesKHR(VkPhysicalDevice gpu,
                                                             VkSurfaceKHR handle,
                                                             VkSurfaceCapabilitiesKHR *out)
{
    LOCKED();
    (void)gpu;
    static bool raced;
    Surface *surface = (Surface *)handle;
    if (is_lost_at_query(surface))
        return repeat_bad_news("vkGetPhysicalDeviceSurfaceCapabilitiesKHR",
                               VK_ERROR_SURFACE_LOST_KHR);
    *out = surface_capabilities(surface);
    if (out->currentExtent.width == 0)
        tell_trouble("the query for the extent gave 0x0 and", VK_SUCCESS);
    if (driver->trouble == EXTENT_RACE && report->troubled && !raced) {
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

// Wide-gamut and HDR pairs first, and the one that a triangle wants at the very end.
static uint32_t list_many_formats(VkSurfaceFormatKHR *list)
{
    static const VkFormat formats[] = {VK_FORMAT_A2B10G10R10_UNORM_PACK32,
                                       VK_FORMAT_A2R10G10B10_UNORM_PACK32, VK_FORMAT_R8G8B8A8_UNORM,
                                       VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_B8G8R8A8_SRGB};
    uint32_t count = 0;
    for (VkColorSpaceKHR space = VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT;
         space <= VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT; space++)
        for (uint32_t i = 0; i < COUNT_OF(formats); i++)
            list[count++] = (VkSurfaceFormatKHR){formats[i], space};
    list[count++] = (VkSurfaceFormatKHR){formats[0], VK_COLOR_SPACE_SRGB_NONLINEAR_KHR};
    list[count++] =
        (VkSurfaceFormatKHR){VK_FORMAT_B8G8R8A8_SRGB, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR};
    return count;
}

static uint32_t list_formats(VkSurfaceFormatKHR *list)
{
    static const VkFormat pairs[][2] = {
        [FORMATS_BGRA] = {VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_B8G8R8A8_SRGB},
        [FORMATS_RGBA] = {VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R8G8B8A8_SRGB},
        [FORMATS_UNORM] = {VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_UNORM},
        [FORMATS_UNDEFINED] = {VK_FORMAT_UNDEFINED},
    };
    const Formats set = driver->formats_change && report->troubled ? FORMATS_RGBA : driver->formats;
    if (set == FORMATS_NONE)
        return 0;
    if (set == FORMATS_MANY)
        return list_many_formats(list);
    for (int i = 0; i < 2; i++)
        list[i] = (VkSurfaceFormatKHR){pairs[set][i], VK_COLOR_SPACE_SRGB_NONLINEAR_KHR};
    return set == FORMATS_UNDEFINED ? 1 : 2;
}

bool surface_offers_format(VkFormat format, VkColorSpaceKHR space)
{
    VkSurfaceFormatKHR list[MAX_FORMATS];
    const uint32_t count = list_formats(list);
    for (uint32_t i = 0; i < count; i++)
        if (list[i].colorSpace == space &&
            (list[i].format == format || list[i].format == VK_FORMAT_UNDEFINED))
            return pixels_can_read(format);
    return false;
}

static const VkPresentModeKHR modes[] = {VK_PRESENT_MODE_FIFO_KHR, VK_PRESENT_MODE_MAILBOX_KHR,
                                         VK_PRESENT_MODE_IMMEDIATE_KHR,
                                         VK_PRESENT_MODE_FIFO_RELAXED_KHR};

static uint32_t mode_count(void)
{
    return driver->fifo_only ? 1 : COUNT_OF(modes);
}

bool surface_offers_mode(VkPresentModeKHR mode)
{
    for (uint32_t i = 0; i < mode_count(); i++)
        if (modes[i] == mode)
            return true;
    return false;
}

// For the queries that return a list. A null surface is allowed by VK_GOOGLE_surfaceless_query.
static VkResult refuse_list(const char *call, VkSurfaceKHR surface)
{
    if (surface && is_lost_at_query((Surface *)surface))
        return repeat_bad_news(call, VK_ERROR_SURFACE_LOST_KHR);
    return out_of_memory(call) ? VK_ERROR_OUT_OF_HOST_MEMORY : VK_SUCCESS;
}

static VkResult hook_GetPhysicalDeviceSurfaceFormatsKHR(VkPhysicalDevice gpu, VkSurfaceKHR surface,
                                                        uint32_t *count, VkSurfaceFormatKHR *out)
{
    (void)gpu;
    VkSurfaceFormatKHR list[MAX_FORMATS];
    const VkResult refused = refuse_list("vkGetPhysicalDeviceSurfaceFormatsKHR", surface);
    return refused < 0 ? refused : return_list(list, list_formats(list), sizeof *list, count, out);
}

static VkResult
hook_GetPhysicalDeviceSurfaceFormats2KHR(VkPhysicalDevice gpu,
                                         const VkPhysicalDeviceSurfaceInfo2KHR *info,
                                         uint32_t *count, VkSurfaceFormat2KHR *out)
{
    (void)gpu;
    const VkResult refused = refuse_list("vkGetPhysicalDeviceSurfaceFormats2KHR", info->surface);
    if (refused < 0)
        return refused;
    VkSurfaceFormatKHR list[MAX_FORMATS], taken[MAX_FORMATS];
    const VkResult result =
        return_list(list, list_formats(list), sizeof *list, count, out ? taken : NULL);
    for (uint32_t i = 0; out && i < *count; i++)
        out[i].surfaceFormat = taken[i];
    return result;
}

static VkResult hook_GetPhysicalDeviceSurfacePresentModesKHR(VkPhysicalDevice gpu,
                                                             VkSurfaceKHR surface, uint32_t *count,
                                                             VkPresentModeKHR *out)
{
    (void)gpu;
    const VkResult refused = refuse_list("vkGetPhysicalDeviceSurfacePresentModesKHR", surface);
    return refused < 0 ? refused : return_list(modes, mode_count(), sizeof *modes, count, out);
}

static VkResult hook_GetPhysicalDeviceSurfaceSupportKHR(VkPhysicalDevice gpu, uint32_t family,
                                                        VkSurfaceKHR surface, VkBool32 *out)
{
    *out = family_presents(gpu, family);
    return ((const Surface *)surface)->lost ? VK_ERROR_SURFACE_LOST_KHR : VK_SUCCESS;
}

static VkBool32 presentation_support(VkPhysicalDevice gpu, uint32_t family)
{
    return family_presents(gpu, family);
}

const Hook surface_hooks[] = {
    HOOK(CreateXcbSurfaceKHR),
    HOOK(CreateXlibSurfaceKHR),
    HOOK(DestroySurfaceKHR),
    HOOK(GetPhysicalDeviceSurfaceCapabilitiesKHR),
    HOOK(GetPhysicalDeviceSurfaceCapabilities2KHR),
    HOOK(GetPhysicalDeviceSurfaceFormatsKHR),
    HOOK(GetPhysicalDeviceSurfaceFormats2KHR),
    HOOK(GetPhysicalDeviceSurfacePresentModesKHR),
    HOOK(GetPhysicalDeviceSurfaceSupportKHR),
    {"vkGetPhysicalDeviceXcbPresentationSupportKHR", (PFN_vkVoidFunction)presentation_support},
    {"vkGetPhysicalDeviceXlibPresentationSupportKHR", (PFN_vkVoidFunction)presentation_support},
    {0},
};
