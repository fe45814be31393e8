#include "swapchain.h"

#include "offer.h"
#include "swapchain_choice.h"

// The result points into `families`, which must stay alive until the swapchain has been made.
static VkSwapchainCreateInfoKHR describe_swapchain(VkSurfaceKHR surface, const Offer *offer,
                                                   VkPresentModeKHR wanted_mode,
                                                   const uint32_t families[2])
{
    const VkSurfaceFormatKHR format = choose_format(offer->formats, offer->format_count);

    // If two families use the images, sharing them saves handing each one over every frame.
    const bool shared = families[0] != families[1];
    return (VkSwapchainCreateInfoKHR){
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = surface,
        .minImageCount = choose_image_count(&offer->capabilities),
        .imageFormat = format.format,
        .imageColorSpace = format.colorSpace,
        .imageExtent = choose_extent(&offer->capabilities, offer->window_pixels),
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, // the one use that is always supported
        .imageSharingMode = shared ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE,
        .queueFamilyIndexCount = shared ? 2 : 0,
        .pQueueFamilyIndices = families,
        .preTransform = choose_transform(&offer->capabilities),
        .compositeAlpha = choose_alpha(&offer->capabilities),
        .presentMode = choose_present_mode(offer->modes, offer->mode_count, wanted_mode),
        .clipped = VK_TRUE, // pixels behind other windows need not be drawn
    };
}

static VkImageView create_view(VkDevice device, VkImage image, VkFormat format)
{
    const VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format,
        .subresourceRange.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
        .subresourceRange.levelCount = 1,
        .subresourceRange.layerCount = 1,
    };
    VkImageView view;
    VK_CHECK(vkCreateImageView(device, &info, NULL, &view));
    return view;
}

static void fetch_images(VkDevice device, Swapchain *swapchain)
{
    // The count that we asked for was only a minimum.
    uint32_t *count = &swapchain->image_count;
    VK_CHECK(vkGetSwapchainImagesKHR(device, swapchain->handle, count, NULL));
    swapchain->images = allocate(*count, sizeof(VkImage));
    VK_CHECK(vkGetSwapchainImagesKHR(device, swapchain->handle, count, swapchain->images));

    swapchain->views = allocate(*count, sizeof(VkImageView));
    for (uint32_t i = 0; i < *count; i++)
        swapchain->views[i] = create_view(device, swapchain->images[i], swapchain->format);
}

static void report(const Swapchain *swapchain, const Offer *offer, VkPresentModeKHR mode,
                   const Options *options)
{
    offer_report(offer, options->verbose);
    if (mode != options->present_mode)
        log_warning("present mode %s is not offered; using %s.",
                    present_mode_name(options->present_mode), present_mode_name(mode));
    log_info("Swapchain: %u images, %ux%u, %s, %s", swapchain->image_count, swapchain->extent.width,
             swapchain->extent.height, format_name(swapchain->format), present_mode_name(mode));
}

static VkResult create_from_offer(const Device *device, const Surface *surface, const Offer *offer,
                                  const Options *options, VkSwapchainKHR old, Swapchain *swapchain)
{
    const uint32_t families[] = {device->families.graphics, device->families.present};
    VkSwapchainCreateInfoKHR info =
        describe_swapchain(surface->handle, offer, options->present_mode, families);
    if (info.imageExtent.width == 0 || info.imageExtent.height == 0)
        return VK_ERROR_OUT_OF_DATE_KHR;

    // A window has one swapchain at a time. Naming the old one lets the driver hand over smoothly.
    info.oldSwapchain = old;
    VkSwapchainKHR handle;
    const VkResult result =
        VK_CHECK_SURFACE(vkCreateSwapchainKHR(device->handle, &info, NULL, &handle));
    if (result < 0)
        return result;

    *swapchain =
        (Swapchain){.handle = handle, .format = info.imageFormat, .extent = info.imageExtent};
    fetch_images(device->handle, swapchain);
    if (!old || options->verbose)
        report(swapchain, offer, info.presentMode, options);
    return VK_SUCCESS;
}

VkResult swapchain_replace(const Device *device, const Surface *surface, const Options *options,
                           Swapchain *swapchain)
{
    const Swapchain old = *swapchain;
    *swapchain = (Swapchain){0};

    const Offer offer = offer_create(device->gpu, surface);
    VkResult result = VK_ERROR_SURFACE_LOST_KHR;
    if (!offer.lost)
        result = create_from_offer(device, surface, &offer, options, old.handle, swapchain);
    offer_destroy(&offer);

    // Even a failed creation retires the old swapchain, so it is never kept for a second try.
    swapchain_destroy(device->handle, &old);
    return result;
}

void swapchain_destroy(VkDevice device, const Swapchain *swapchain)
{
    // The views are ours. The images are the swapchain's, and go with it.
    for (uint32_t i = 0; i < swapchain->image_count; i++)
        vkDestroyImageView(device, swapchain->views[i], NULL);
    free(swapchain->views);
    free(swapchain->images);
    vkDestroySwapchainKHR(device, swapchain->handle, NULL);
}
