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

Swapchain swapchain_create(const Device *device, const Surface *surface, const Options *options)
{
    const Offer offer = offer_create(device->gpu, surface);
    const uint32_t families[] = {device->families.graphics, device->families.present};
    const VkSwapchainCreateInfoKHR info =
        describe_swapchain(surface->handle, &offer, options->present_mode, families);
    if (info.imageExtent.width == 0 || info.imageExtent.height == 0)
        FATAL("the window has no area. Run it unminimised; stage 08 deals with this.");

    Swapchain swapchain = {.format = info.imageFormat, .extent = info.imageExtent};
    VK_CHECK(vkCreateSwapchainKHR(device->handle, &info, NULL, &swapchain.handle));
    fetch_images(device->handle, &swapchain);
    report(&swapchain, &offer, info.presentMode, options);
    offer_destroy(&offer);
    return swapchain;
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
