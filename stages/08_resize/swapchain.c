#include "swapchain.h"

#include "report.h"

static int rank_format(VkSurfaceFormatKHR offered)
{
    if (offered.colorSpace != VK_COLOR_SPACE_SRGB_NONLINEAR_KHR)
        return 0;
    switch (offered.format) {
    case VK_FORMAT_B8G8R8A8_SRGB:
    case VK_FORMAT_R8G8B8A8_SRGB: return 3; // these encode for the display as they are written
    case VK_FORMAT_B8G8R8A8_UNORM:
    case VK_FORMAT_R8G8B8A8_UNORM: return 2;
    default: return 1;
    }
}

// False if the surface is lost, which can happen between any two calls.
static bool choose_format(VkPhysicalDevice gpu, VkSurfaceKHR surface, VkSurfaceFormatKHR *best)
{
    uint32_t count;
    if (VK_CHECK_SURFACE(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, &count, NULL)) < 0)
        return false;
    VkSurfaceFormatKHR *formats = allocate(count, sizeof *formats);
    if (VK_CHECK_SURFACE(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, &count, formats)) < 0) {
        free(formats);
        return false;
    }
    if (count == 0)
        FATAL("the surface offers no format. Is this a 16-bit display? Set its depth to 24.");

    *best = formats[0];
    for (uint32_t i = 1; i < count; i++)
        if (rank_format(formats[i]) > rank_format(*best))
            *best = formats[i];
    free(formats);

    // Old drivers said "any format you like" with a single UNDEFINED.
    if (best->format == VK_FORMAT_UNDEFINED)
        best->format = VK_FORMAT_B8G8R8A8_SRGB;
    return true;
}

static bool choose_mode(VkPhysicalDevice gpu, VkSurfaceKHR surface, VkPresentModeKHR wanted,
                        VkPresentModeKHR *chosen)
{
    uint32_t count;
    if (VK_CHECK_SURFACE(vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, &count, NULL)) < 0)
        return false;
    VkPresentModeKHR *modes = allocate(count, sizeof *modes);
    const VkResult result =
        VK_CHECK_SURFACE(vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, &count, modes));

    *chosen = VK_PRESENT_MODE_FIFO_KHR; // the one that every surface must offer
    for (uint32_t i = 0; result >= 0 && i < count; i++)
        if (modes[i] == wanted)
            *chosen = wanted;
    free(modes);
    return result >= 0;
}

static uint32_t clamp(uint32_t value, uint32_t low, uint32_t high)
{
    return value < low ? low : (value > high ? high : value);
}

static VkExtent2D choose_extent(const VkSurfaceCapabilitiesKHR *limits, GLFWwindow *window)
{
    // Most surfaces dictate the size. Wayland's leave it to us, and say so with this value.
    if (limits->currentExtent.width != UINT32_MAX)
        return limits->currentExtent;

    // In pixels. On a HiDPI screen that is more than the size that the window was opened with.
    int width, height;
    glfwGetFramebufferSize(window, &width, &height);
    return (VkExtent2D){
        clamp((uint32_t)width, limits->minImageExtent.width, limits->maxImageExtent.width),
        clamp((uint32_t)height, limits->minImageExtent.height, limits->maxImageExtent.height),
    };
}

static uint32_t choose_image_count(const VkSurfaceCapabilitiesKHR *limits)
{
    // One more than the minimum, so that there is one to draw on while the driver holds its own.
    const uint32_t wanted = limits->minImageCount + 1;
    const uint32_t most = limits->maxImageCount; // 0 means no limit
    return most != 0 && wanted > most ? most : wanted;
}

static VkSurfaceTransformFlagBitsKHR choose_transform(const VkSurfaceCapabilitiesKHR *limits)
{
    // IDENTITY says "we have not rotated the picture", and leaves a turned screen to the system.
    const VkSurfaceTransformFlagBitsKHR identity = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    return limits->supportedTransforms & identity ? identity : limits->currentTransform;
}

static VkCompositeAlphaFlagBitsKHR choose_alpha(const VkSurfaceCapabilitiesKHR *limits)
{
    // The lowest supported bit. OPAQUE is the lowest of all; with alpha 1 the rest look the same.
    VkCompositeAlphaFlagBitsKHR alpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR;
    while (alpha < VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR && !(limits->supportedCompositeAlpha & alpha))
        alpha <<= 1;
    return alpha;
}

static void create_views(VkDevice device, Swapchain *swapchain)
{
    // The count that we asked for was only a minimum.
    uint32_t *count = &swapchain->image_count;
    VK_CHECK(vkGetSwapchainImagesKHR(device, swapchain->handle, count, NULL));
    swapchain->images = allocate(*count, sizeof(VkImage));
    VK_CHECK(vkGetSwapchainImagesKHR(device, swapchain->handle, count, swapchain->images));

    swapchain->views = allocate(*count, sizeof(VkImageView));
    for (uint32_t i = 0; i < *count; i++) {
        const VkImageViewCreateInfo info = {
            .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
            .image = swapchain->images[i],
            .viewType = VK_IMAGE_VIEW_TYPE_2D,
            .format = swapchain->format,
            .subresourceRange.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
            .subresourceRange.levelCount = 1,
            .subresourceRange.layerCount = 1,
        };
        VK_CHECK(vkCreateImageView(device, &info, NULL, &swapchain->views[i]));
    }
}

static void create_semaphores(VkDevice device, Swapchain *swapchain)
{
    const VkSemaphoreCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    swapchain->drawn = allocate(swapchain->image_count, sizeof(VkSemaphore));
    for (uint32_t i = 0; i < swapchain->image_count; i++)
        VK_CHECK(vkCreateSemaphore(device, &info, NULL, &swapchain->drawn[i]));
}

VkResult swapchain_create(const Device *device, VkSurfaceKHR surface, GLFWwindow *window,
                          const Options *options, VkSwapchainKHR old, Swapchain *swapchain)
{
    *swapchain = (Swapchain){0};
    VkPhysicalDevice gpu = device->gpu;
    VkSurfaceFormatKHR format;
    VkPresentModeKHR mode;
    if (!choose_format(gpu, surface, &format) ||
        !choose_mode(gpu, surface, options->present_mode, &mode))
        return VK_ERROR_SURFACE_LOST_KHR;

    // The user may resize the window between this query and the creation below. Validation then
    // objects to the extent, and the log needs the size from before to see that we are not at
    // fault.
    log_note_window_size(window);
    VkSurfaceCapabilitiesKHR limits;
    if (VK_CHECK_SURFACE(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, &limits)) < 0)
        return VK_ERROR_SURFACE_LOST_KHR;
    const VkExtent2D extent = choose_extent(&limits, window);
    if (extent.width == 0 || extent.height == 0)
        return VK_NOT_READY;

    // If two families use the images, sharing them saves handing each one over every frame.
    const uint32_t families[] = {device->graphics_family, device->present_family};
    const bool shared = families[0] != families[1];
    const VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = surface,
        .minImageCount = choose_image_count(&limits),
        .imageFormat = format.format,
        .imageColorSpace = format.colorSpace,
        .imageExtent = extent,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, // the one use that is always supported
        .imageSharingMode = shared ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE,
        .queueFamilyIndexCount = shared ? 2 : 0,
        .pQueueFamilyIndices = families,
        .preTransform = choose_transform(&limits),
        .compositeAlpha = choose_alpha(&limits),
        .presentMode = mode,
        .clipped = VK_TRUE, // pixels behind other windows need not be drawn

        // A window has one swapchain at a time. Naming the old one lets the driver hand over.
        .oldSwapchain = old,
    };
    // VK_CHECK_RETRY hands back the errors that are worth another try. The caller makes that try.
    VkSwapchainKHR handle;
    const VkResult result =
        VK_CHECK_RETRY(vkCreateSwapchainKHR(device->handle, &info, NULL, &handle));
    if (result < 0)
        return result;

    *swapchain = (Swapchain){.handle = handle, .format = format.format, .extent = extent};
    create_views(device->handle, swapchain);
    create_semaphores(device->handle, swapchain);
    if (!old || options->verbose)
        report_swapchain(gpu, &limits, &info, swapchain->image_count, options);
    return VK_SUCCESS;
}

void swapchain_destroy(VkDevice device, const Swapchain *swapchain)
{
    // The semaphores and views are ours. The images are the swapchain's, and go with it.
    for (uint32_t i = 0; i < swapchain->image_count; i++) {
        vkDestroySemaphore(device, swapchain->drawn[i], NULL);
        vkDestroyImageView(device, swapchain->views[i], NULL);
    }
    free(swapchain->drawn);
    free(swapchain->views);
    free(swapchain->images);
    vkDestroySwapchainKHR(device, swapchain->handle, NULL);
}
