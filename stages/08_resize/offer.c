#include "offer.h"

static VkResult query_formats(VkPhysicalDevice gpu, VkSurfaceKHR surface, Offer *offer)
{
    uint32_t *count = &offer->format_count;
    if (VK_CHECK_SURFACE(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, count, NULL)) < 0)
        return VK_ERROR_SURFACE_LOST_KHR;
    offer->formats = allocate(*count, sizeof *offer->formats);
    return VK_CHECK_SURFACE(
        vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, count, offer->formats));
}

static VkResult query_modes(VkPhysicalDevice gpu, VkSurfaceKHR surface, Offer *offer)
{
    uint32_t *count = &offer->mode_count;
    if (VK_CHECK_SURFACE(vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, count, NULL)) < 0)
        return VK_ERROR_SURFACE_LOST_KHR;
    offer->modes = allocate(*count, sizeof *offer->modes);
    return VK_CHECK_SURFACE(
        vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, count, offer->modes));
}

static VkResult query_capabilities(VkPhysicalDevice gpu, VkSurfaceKHR surface, Offer *offer)
{
    return VK_CHECK_SURFACE(
        vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, &offer->capabilities));
}

// The size of the window in pixels. On a HiDPI screen that is more than its size in window units.
static VkExtent2D window_pixels(GLFWwindow *window)
{
    int width, height;
    glfwGetFramebufferSize(window, &width, &height);
    return (VkExtent2D){(uint32_t)width, (uint32_t)height};
}

Offer offer_create(VkPhysicalDevice gpu, const Surface *surface)
{
    Offer offer = {.window_pixels = window_pixels(surface->window)};
    offer.lost = query_formats(gpu, surface->handle, &offer) < 0 ||
                 query_modes(gpu, surface->handle, &offer) < 0 ||
                 query_capabilities(gpu, surface->handle, &offer) < 0;
    return offer;
}

void offer_destroy(const Offer *offer)
{
    free(offer->modes);
    free(offer->formats);
}

void offer_report(const Offer *offer, bool verbose)
{
    log_info("Surface offers: %u format(s), at least %u images, at most %u (0 means no limit)",
             offer->format_count, offer->capabilities.minImageCount,
             offer->capabilities.maxImageCount);
    for (uint32_t i = 0; verbose && i < offer->format_count; i++)
        log_info("  format %s in %s", format_name(offer->formats[i].format),
                 color_space_name(offer->formats[i].colorSpace));
    for (uint32_t i = 0; i < offer->mode_count; i++)
        log_info("  present mode %s", present_mode_name(offer->modes[i]));
}
