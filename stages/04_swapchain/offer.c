#include "offer.h"

static void query_formats(VkPhysicalDevice gpu, VkSurfaceKHR surface, Offer *offer)
{
    uint32_t *count = &offer->format_count;
    VK_CHECK(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, count, NULL));
    offer->formats = allocate(*count, sizeof *offer->formats);
    VK_CHECK(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, count, offer->formats));
}

static void query_modes(VkPhysicalDevice gpu, VkSurfaceKHR surface, Offer *offer)
{
    uint32_t *count = &offer->mode_count;
    VK_CHECK(vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, count, NULL));
    offer->modes = allocate(*count, sizeof *offer->modes);
    VK_CHECK(vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, count, offer->modes));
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
    query_formats(gpu, surface->handle, &offer);
    query_modes(gpu, surface->handle, &offer);
    VK_CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface->handle, &offer.capabilities));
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
