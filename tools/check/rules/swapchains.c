// Swapchains: whether each is one that the surface offers, and what is made for its images.
#include "rules.h"

#include "../shared/window.h"

#include <stdio.h>

#define MOST_IMAGES 256 // the simulated driver makes no more

typedef struct {
    VkImageView handle;
    VkImage image;
    bool of_swapchain;
} View;

typedef struct {
    VkFramebuffer handle;
    VkImage images[MAX_ATTACHMENTS];
} Framebuffer;

bool program_has_color_spaces;
static void *swapchains, *images, *views, *framebuffers;
static VkSwapchainKHR latest;

Swapchain *swapchain_find(VkSwapchainKHR handle)
{
    return table_find(&swapchains, handle);
}

Image *image_find(VkImage handle)
{
    return table_find(&images, handle);
}

VkImage image_of_view(VkImageView handle)
{
    const View *view = table_find(&views, handle);
    return view && view->of_swapchain ? view->image : VK_NULL_HANDLE;
}

VkImage image_of_attachment(VkFramebuffer handle, uint32_t i)
{
    const Framebuffer *framebuffer = table_find(&framebuffers, handle);
    return framebuffer && i < MAX_ATTACHMENTS ? framebuffer->images[i] : VK_NULL_HANDLE;
}

static bool names_real_families(const VkSwapchainCreateInfoKHR *info)
{
    if (info->imageSharingMode != VK_SHARING_MODE_CONCURRENT || !driver->families[0])
        return true;
    for (uint32_t i = 0; info->pQueueFamilyIndices && i < info->queueFamilyIndexCount; i++)
        if (info->pQueueFamilyIndices[i] >= offered_family_count(driver) ||
            (i > 0 && info->pQueueFamilyIndices[i] == info->pQueueFamilyIndices[0]))
            return false;
    return true;
}

#define NOT_OFFERED(member, ...)                                                                   \
    found_with((Clue){.field = "VkSwapchainCreateInfoKHR." #member}, FOUND_NOT_OFFERED,            \
               BROKEN_RULE, __VA_ARGS__)

static void found_bad_extent(VkExtent2D asked)
{
    const VkSurfaceCapabilitiesKHR offered = offered_capabilities(driver);
    VkExtent2D least = offered.minImageExtent, most = offered.maxImageExtent;
    if (driver->resize != RESIZE_SILENT && !simulated->no_area)
        least = most = simulated->extents[(simulated->extent_count - 1) % REMEMBERED_EXTENTS];
    NOT_OFFERED(imageExtent,
                "asked for a swapchain of %ux%u, where the surface allows %ux%u to %ux%u",
                asked.width, asked.height, least.width, least.height, most.width, most.height);
}

// What we can explain better than validation does, or some validation layers miss.
static void judge_create_info(const VkSwapchainCreateInfoKHR *info)
{
    const VkSurfaceCapabilitiesKHR offered = offered_capabilities(driver);
    const char *format = format_name(info->imageFormat);
    const char *space = color_space_name(info->imageColorSpace);
    if (info->imageExtent.width == 0 || info->imageExtent.height == 0 ||
        (driver->resize == RESIZE_SILENT &&
         !extent_is_allowed(driver, simulated, info->imageExtent)))
        found_bad_extent(info->imageExtent);
    if (!offers_image_count(driver, info->minImageCount))
        NOT_OFFERED(minImageCount,
                    "asked for %u images, where minImageCount is %u and maxImageCount is %u",
                    info->minImageCount, offered.minImageCount, offered.maxImageCount);
    if (info->imageFormat == VK_FORMAT_UNDEFINED && driver->formats == FORMATS_UNDEFINED)
        NOT_OFFERED(
            imageFormat,
            "asked for a swapchain in VK_FORMAT_UNDEFINED, which is no format but leaves the "
            "choice to the program");
    if (!offers_format(driver, simulated->troubled, info->imageFormat, info->imageColorSpace))
        NOT_OFFERED(imageFormat,
                    "asked for %s (%d) in %s (%d), a pair that the surface does not offer", format,
                    info->imageFormat, space, info->imageColorSpace);
    if (info->imageColorSpace != VK_COLOR_SPACE_SRGB_NONLINEAR_KHR && !program_has_color_spaces)
        NOT_OFFERED(
            imageColorSpace,
            "took %s in a wide-gamut or HDR colour space (%d), which changes its colours. That "
            "is by accident, since it has not enabled VK_EXT_swapchain_colorspace",
            format, info->imageColorSpace);
    if (!offers_mode(driver, info->presentMode))
        NOT_OFFERED(presentMode,
                    "asked for the present mode %s (%d), which the surface does not offer",
                    present_mode_name(info->presentMode), info->presentMode);
    if (!names_real_families(info))
        NOT_OFFERED(
            pQueueFamilyIndices,
            "passed pQueueFamilyIndices that are not distinct families of this GPU. Is the array "
            "still alive?");
}

static uint32_t sharing_families(const VkSwapchainCreateInfoKHR *info)
{
    uint32_t families = 0;
    if (info->imageSharingMode == VK_SHARING_MODE_CONCURRENT)
        for (uint32_t i = 0; info->pQueueFamilyIndices && i < info->queueFamilyIndexCount; i++)
            families |= family_bit(info->pQueueFamilyIndices[i]);
    return families;
}

// A right program does this too, if it has yet to hear of the resize. Its next swapchain clears it.
static void suspect_old_extent(const Surface *surface, VkExtent2D asked)
{
    Suspicion *suspicion = &seen->suspicions[OLD_EXTENT];
    *suspicion = (Suspicion){0};
    VkExtent2D window;
    if (!same_extent(asked, surface->extent) || same_extent(asked, surface->offered) ||
        driver->double_pixels || driver->max_side || !window_size(surface->window, &window) ||
        same_extent(asked, window))
        return;
    suspicion->explains = KIND(FOUND_WRONG_RESULT) | KIND(FOUND_STOP) | KIND(FOUND_HANG);
    Finding *finding = &suspicion->finding;
    snprintf(finding->text, FINDING_SIZE,
             "rebuilt its swapchain with the old extent, %ux%u, when the window had become %ux%u",
             asked.width, asked.height, window.width, window.height);
    snprintf(finding->should, SHOULD_SIZE,
             "Work out the extent anew for each swapchain: from a new query's currentExtent or, "
             "where that is 0xFFFFFFFF, from the window's size in pixels as it is now.");
    const Stack here = stack_of_call();
    finding_point(finding, &here, NULL, "VkSwapchainCreateInfoKHR.imageExtent");
}

static void retire(Swapchain *old)
{
    old->retired = true;
    Surface *surface = surface_find(old->surface);
    if (surface && surface->current == old->handle)
        surface->current = VK_NULL_HANDLE;
    for (uint32_t i = 0; i < old->image_count; i++)
        sync_release(old->images[i]);
}

static void before_creation(const VkSwapchainCreateInfoKHR *info)
{
    LOCKED();
    Swapchain *old = swapchain_find(info->oldSwapchain);
    if (old && old->retired)
        found_with(object_clue(old->handle), FOUND_SWAPCHAIN_MISUSE, BROKEN_RULE,
                   "passed an oldSwapchain that was already retired");
    if (old)
        retire(old);
    object_used(info->oldSwapchain, "retired");
    judge_presenting(seen->device_presents);
    judge_create_info(info);
    const Surface *surface = surface_find(info->surface);
    if (surface && surface->current)
        found_with(
            object_origin(surface->current), FOUND_SWAPCHAIN_MISUSE, BROKEN_RULE,
            "made a second swapchain for the window, without destroying the first or passing it "
            "as oldSwapchain");
}

static void note_made(VkSwapchainKHR handle, const VkSwapchainCreateInfoKHR *info)
{
    Swapchain *swapchain =
        table_add(&swapchains, handle, sizeof *swapchain + MOST_IMAGES * sizeof(Image *));
    swapchain->surface = info->surface;
    swapchain->extent = info->imageExtent;
    swapchain->sharing_families = sharing_families(info);
    Surface *surface = surface_find(info->surface);
    if (surface) {
        suspect_old_extent(surface, info->imageExtent);
        surface->extent = info->imageExtent;
        surface->offered = (VkExtent2D){0};
        surface->current = surface->latest = handle;
        surface->swapchains++;
    }
    latest = handle;
    note_fresh_start();

    seen->format = info->imageFormat;
    seen->color_space = info->imageColorSpace;
    seen->present_mode = info->presentMode;
    seen->images_asked = info->minImageCount;
    seen->transform = info->preTransform;
    seen->alpha = info->compositeAlpha;
    seen->clipped = info->clipped;
    seen->sharing_families = swapchain->sharing_families;
    seen->images_fetched = seen->images_with_view = seen->images_with_framebuffer = 0;
    seen->images_with_resolve = 0;
    seen->resolves_share_image = false;
    seen->width = info->imageExtent.width;
    seen->height = info->imageExtent.height;
    lists_served();
    tally_made(&seen->swapchains);
}

static VkResult hook_CreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                        const VkAllocationCallbacks *allocator, VkSwapchainKHR *out)
{
    before_creation(info);
    const VkResult result = next.CreateSwapchainKHR(device, info, allocator, out);
    LOCKED();

    // Only now has the driver looked at the window's size.
    if (result == VK_ERROR_INITIALIZATION_FAILED &&
        !extent_is_allowed(driver, simulated, info->imageExtent))
        found_bad_extent(info->imageExtent);
    if (result == VK_SUCCESS)
        note_made(*out, info);
    return note_result("vkCreateSwapchainKHR", result);
}

static void note_destroyed(VkSwapchainKHR handle)
{
    LOCKED();
    Swapchain *swapchain = swapchain_find(handle);
    if (!swapchain)
        return;
    retire(swapchain);
    Surface *surface = surface_find(swapchain->surface);
    if (surface) {
        surface->swapchains--;
        judge_window_of(surface, "swapchain");
    }
    for (uint32_t i = 0; i < swapchain->image_count; i++) {
        sync_forget_image(swapchain->images[i]);
        object_destroyed(swapchain->images[i]->handle);
        table_remove(&images, swapchain->images[i]->handle);
    }
    table_remove(&swapchains, handle);
    seen->swapchains.alive--;
}

static void hook_DestroySwapchainKHR(VkDevice device, VkSwapchainKHR swapchain,
                                     const VkAllocationCallbacks *allocator)
{
    note_destroyed(swapchain);
    next.DestroySwapchainKHR(device, swapchain, allocator);
}

static VkResult hook_GetSwapchainImagesKHR(VkDevice device, VkSwapchainKHR handle, uint32_t *count,
                                           VkImage *out)
{
    const VkResult result = next.GetSwapchainImagesKHR(device, handle, count, out);
    LOCKED();
    Swapchain *swapchain = result >= 0 && out ? swapchain_find(handle) : NULL;
    while (swapchain && swapchain->image_count < *count && swapchain->image_count < MOST_IMAGES) {
        Image *image = table_add(&images, out[swapchain->image_count], sizeof *image);
        image->swapchain = swapchain;
        object_made(image->handle, "VkImage");
        swapchain->images[swapchain->image_count++] = image;
    }
    if (swapchain && handle == latest) {
        seen->images_fetched = swapchain->image_count;
        seen->fetched_images = this_call.stack;
    }
    return note_list_result("vkGetSwapchainImagesKHR", result, out);
}

static VkResult hook_CreateImageView(VkDevice device, const VkImageViewCreateInfo *info,
                                     const VkAllocationCallbacks *allocator, VkImageView *out)
{
    const VkResult result = next.CreateImageView(device, info, allocator, out);
    if (result != VK_SUCCESS)
        return result;
    LOCKED();
    Image *image = image_find(info->image);
    *(View *)table_add(&views, *out, sizeof(View)) = (View){*out, info->image, image != NULL};
    if (!image)
        return result;
    seen->images_with_view += !image->has_view && image->swapchain->handle == latest;
    image->has_view = true;
    notify_command();
    return result;
}

static void give_resolve(Image *image, const VkFramebufferCreateInfo *info)
{
    const Resolve resolve = pass_resolve(info->renderPass);
    if (!resolve.samples || image->has_resolve || image->swapchain->handle != latest)
        return;
    if (!(info->flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT)) {
        if (resolve.source >= info->attachmentCount || resolve.target >= info->attachmentCount ||
            image_of_view(info->pAttachments[resolve.target]) != image->handle)
            return;
        const View *source = table_find(&views, info->pAttachments[resolve.source]);
        image->resolved_from = source ? source->image : VK_NULL_HANDLE;
    }
    for (uint32_t i = 0; image->resolved_from && i < image->swapchain->image_count; i++) {
        const Image *other = image->swapchain->images[i];
        seen->resolves_share_image |=
            other != image && other->resolved_from == image->resolved_from;
    }
    image->has_resolve = true;
    seen->resolve = resolve;
    seen->images_with_resolve++;
}

static void give_framebuffer(Image *image, const VkFramebufferCreateInfo *info)
{
    if (!image || !same_extent((VkExtent2D){info->width, info->height}, image->swapchain->extent))
        return;
    seen->images_with_framebuffer += !image->has_framebuffer && image->swapchain->handle == latest;
    image->has_framebuffer = true;
    give_resolve(image, info);
    notify_command();
}

static VkResult hook_CreateFramebuffer(VkDevice device, const VkFramebufferCreateInfo *info,
                                       const VkAllocationCallbacks *allocator, VkFramebuffer *out)
{
    const VkResult result = next.CreateFramebuffer(device, info, allocator, out);
    if (result != VK_SUCCESS)
        return result;
    LOCKED();
    table_remove(&framebuffers, *out);
    if (info->flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) { // one serves them all
        const Swapchain *swapchain = swapchain_find(latest);
        for (uint32_t i = 0; swapchain && i < swapchain->image_count; i++)
            give_framebuffer(swapchain->images[i], info);
        return result;
    }
    Framebuffer *framebuffer = table_add(&framebuffers, *out, sizeof *framebuffer);
    for (uint32_t i = 0; i < info->attachmentCount && i < MAX_ATTACHMENTS; i++) {
        framebuffer->images[i] = image_of_view(info->pAttachments[i]);
        give_framebuffer(image_find(framebuffer->images[i]), info);
    }
    return result;
}

const Hook swapchain_hooks[] = {
    HOOK(CreateSwapchainKHR), HOOK(DestroySwapchainKHR), HOOK(GetSwapchainImagesKHR),
    HOOK(CreateImageView),    HOOK(CreateFramebuffer),   {0},
};
