#include "swapchain_choice.h"

static int rank(VkSurfaceFormatKHR offered)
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

VkSurfaceFormatKHR choose_format(const VkSurfaceFormatKHR *formats, uint32_t count)
{
    // Old drivers said "any format you like" with a single UNDEFINED.
    if (count == 1 && formats[0].format == VK_FORMAT_UNDEFINED)
        return (VkSurfaceFormatKHR){VK_FORMAT_B8G8R8A8_SRGB, formats[0].colorSpace};

    VkSurfaceFormatKHR best = formats[0];
    for (uint32_t i = 1; i < count; i++)
        if (rank(formats[i]) > rank(best))
            best = formats[i];
    return best;
}

VkPresentModeKHR choose_present_mode(const VkPresentModeKHR *modes, uint32_t count,
                                     VkPresentModeKHR wanted)
{
    for (uint32_t i = 0; i < count; i++)
        if (modes[i] == wanted)
            return wanted;
    return VK_PRESENT_MODE_FIFO_KHR; // the one mode that every surface must offer
}

static uint32_t clamp(uint32_t value, uint32_t low, uint32_t high)
{
    if (value < low)
        return low;
    return value > high ? high : value;
}

VkExtent2D choose_extent(const VkSurfaceCapabilitiesKHR *capabilities, VkExtent2D window_pixels)
{
    // Most surfaces dictate the size. Wayland's leave it to us, and say so with this value.
    if (capabilities->currentExtent.width != UINT32_MAX)
        return capabilities->currentExtent;

    const VkExtent2D low = capabilities->minImageExtent;
    const VkExtent2D high = capabilities->maxImageExtent;
    return (VkExtent2D){
        .width = clamp(window_pixels.width, low.width, high.width),
        .height = clamp(window_pixels.height, low.height, high.height),
    };
}

uint32_t choose_image_count(const VkSurfaceCapabilitiesKHR *capabilities)
{
    // One more than the minimum, so that there is an image to draw on while the driver holds its
    // own.
    const uint32_t wanted = capabilities->minImageCount + 1;
    const uint32_t limit = capabilities->maxImageCount; // 0 means no limit
    return limit != 0 && wanted > limit ? limit : wanted;
}

VkCompositeAlphaFlagBitsKHR choose_alpha(const VkSurfaceCapabilitiesKHR *capabilities)
{
    // The lowest supported bit. OPAQUE is the lowest of all, and with alpha 1 the rest look the
    // same.
    VkCompositeAlphaFlagBitsKHR alpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR;
    while (!(capabilities->supportedCompositeAlpha & alpha) &&
           alpha != VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR)
        alpha <<= 1;
    return alpha;
}

VkSurfaceTransformFlagBitsKHR choose_transform(const VkSurfaceCapabilitiesKHR *capabilities)
{
    // IDENTITY says "we have not rotated the picture", and leaves a turned screen to the system.
    if (capabilities->supportedTransforms & VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR)
        return VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    return capabilities->currentTransform;
}
