// The swapchain, what hangs on its images, and its recreation.
#include "base.h"

enum { CREATION_ATTEMPTS = 5 };

static int format_rank(VkSurfaceFormatKHR offer)
{
    if (offer.colorSpace != VK_COLOR_SPACE_SRGB_NONLINEAR_KHR)
        return 0;
    if (app.needs.accepts_format && !app.needs.accepts_format(offer.format))
        return 0;
    switch (offer.format) {
    case VK_FORMAT_B8G8R8A8_SRGB:
    case VK_FORMAT_R8G8B8A8_SRGB: return 3;
    case VK_FORMAT_B8G8R8A8_UNORM:
    case VK_FORMAT_R8G8B8A8_UNORM: return 2;
    default: return 1;
    }
}

static VkFormat choose_format(VkSurfaceKHR surface)
{
    const char *call = "vkGetPhysicalDeviceSurfaceFormatsKHR";
    uint32_t count = 0;
    check(calls.get_formats(app.gpu, surface, &count, NULL), call);
    VkSurfaceFormatKHR *offers = allocate(count, sizeof *offers);
    check(calls.get_formats(app.gpu, surface, &count, offers), call);
    // This is how old drivers said that any format will do.
    if (count == 1 && offers[0].format == VK_FORMAT_UNDEFINED)
        offers[0].format = VK_FORMAT_B8G8R8A8_UNORM;
    VkFormat best = VK_FORMAT_UNDEFINED;
    int best_rank = 0;
    for (uint32_t i = 0; i < count; i++) {
        int rank = format_rank(offers[i]);
        if (rank > best_rank) {
            best = offers[i].format;
            best_rank = rank;
        }
    }
    free(offers);
    if (!best_rank)
        fail("none of the %u surface formats supports image usage 0x%x", count, app.needs.usage);
    return best;
}

static uint32_t clamp(uint32_t value, uint32_t least, uint32_t most)
{
    value = value < least ? least : value;
    return value > most ? most : value;
}

static uint32_t preferred_bit(uint32_t supported, uint32_t wanted)
{
    return supported & wanted ? wanted : supported & -supported;
}

// Fills in what depends on the surface. False while that has no area.
static bool describe(VkSwapchainCreateInfoKHR *info, VkExtent2D window_size)
{
    if (!window_size.width || !window_size.height)
        return false;
    VkSurfaceCapabilitiesKHR limits;
    check(calls.get_capabilities(app.gpu, info->surface, &limits),
          "vkGetPhysicalDeviceSurfaceCapabilitiesKHR");
    VkExtent2D extent = limits.currentExtent;
    if (extent.width == UINT32_MAX) {
        VkExtent2D least = limits.minImageExtent, most = limits.maxImageExtent;
        extent.width = clamp(window_size.width, least.width, most.width);
        extent.height = clamp(window_size.height, least.height, most.height);
    }
    if (!extent.width || !extent.height)
        return false;
    VkImageUsageFlags missing = app.needs.usage & ~limits.supportedUsageFlags;
    if (missing)
        fail("the surface does not support %s image usage",
             missing & VK_IMAGE_USAGE_STORAGE_BIT ? "storage" : "transfer");
    info->minImageCount =
        clamp(3, limits.minImageCount, limits.maxImageCount ? limits.maxImageCount : UINT32_MAX);
    info->imageFormat = choose_format(info->surface);
    info->imageExtent = extent;
    info->preTransform = limits.supportedTransforms & VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR
                             ? VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR
                             : limits.currentTransform;
    // Every style writes an alpha of 1, so all modes look opaque.
    info->compositeAlpha =
        preferred_bit(limits.supportedCompositeAlpha, VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR);
    return true;
}

static void fetch_images(Chain *chain)
{
    CHECK(vkGetSwapchainImagesKHR(app.device, chain->handle, &chain->count, NULL));
    VkImage *images = allocate(chain->count, sizeof *images);
    CHECK(vkGetSwapchainImagesKHR(app.device, chain->handle, &chain->count, images));
    chain->images = allocate(chain->count, sizeof *chain->images);
    for (uint32_t i = 0; i < chain->count; i++)
        chain->images[i] = (ChainImage){.image = images[i], .drawn = semaphore_create()};
    free(images);
}

bool chain_outdated(const Chain *chain, VkExtent2D window_size)
{
    // Wayland reports no resize, so the sizes are compared as well.
    return !chain->handle || chain->stale || window_size.width != chain->window_size.width ||
           window_size.height != chain->window_size.height;
}

bool chain_replace(Chain *chain, VkExtent2D window_size, Chain *old)
{
    const uint32_t families[] = {app.work.family, app.present.family};
    bool shared = families[0] != families[1] && !app.hands_over;
    VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = chain->surface,
        .imageColorSpace = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
        .imageArrayLayers = 1,
        .imageUsage = app.needs.usage,
        .imageSharingMode = shared ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE,
        .queueFamilyIndexCount = shared ? 2 : 0,
        .pQueueFamilyIndices = families,
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
        .clipped = VK_TRUE,
    };
    chain->stale = true;
    VkSwapchainKHR handle = VK_NULL_HANDLE;
    VkResult result = VK_ERROR_INITIALIZATION_FAILED;
    // Some drivers fail so in the middle of a resize, and succeed a moment later.
    for (int i = 0; i < CREATION_ATTEMPTS && result == VK_ERROR_INITIALIZATION_FAILED; i++) {
        if (!describe(&info, window_size))
            return false;
        // Even a failed creation retires the old swapchain, which may then not be passed again.
        info.oldSwapchain = chain->retired ? VK_NULL_HANDLE : chain->handle;
        chain->retired = true;
        result = calls.create_swapchain(app.device, &info, NULL, &handle);
    }
    check(result, "vkCreateSwapchainKHR");
    *old = *chain;
    *chain = (Chain){
        .surface = old->surface,
        .handle = handle,
        .format = info.imageFormat,
        .extent = info.imageExtent,
        .window_size = window_size,
        .tolerates_suboptimal = old->tolerates_suboptimal,
    };
    fetch_images(chain);
    return true;
}

bool chain_update(Chain *chain, VkExtent2D window_size, const Style *style)
{
    if (!chain_outdated(chain, window_size))
        return true;
    Chain old;
    if (!chain_replace(chain, window_size, &old))
        return false;
    chain_finish(&old, style);
    if (style->build)
        style->build(chain);
    return true;
}

bool chain_note(Chain *chain, VkResult result, const char *call)
{
    if (result == VK_ERROR_OUT_OF_DATE_KHR) {
        chain->stale = true;
        return false;
    }
    check(result, call);
    chain->suboptimal |= result == VK_SUBOPTIMAL_KHR;
    // Some surfaces are suboptimal for ever, so one recreation has to do.
    if (result == VK_SUBOPTIMAL_KHR && !chain->tolerates_suboptimal)
        chain->stale = chain->tolerates_suboptimal = true;
    return result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR;
}

bool chain_acquire(Chain *chain, VkSemaphore acquired, uint32_t *index)
{
    VkResult result = vkAcquireNextImageKHR(app.device, chain->handle, UINT64_MAX, acquired,
                                            VK_NULL_HANDLE, index);
    return chain_note(chain, result, "vkAcquireNextImageKHR");
}

void chain_note_present(Chain *chain, VkResult result)
{
    chain_note(chain, result, "vkQueuePresentKHR");
    // This swapchain has shown a frame without complaint, so the next SUBOPTIMAL is news.
    if (result == VK_SUCCESS && !chain->suboptimal)
        chain->tolerates_suboptimal = false;
}

void chain_present(Chain *chain, uint32_t index)
{
    VkPresentInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &chain->images[index].drawn,
        .swapchainCount = 1,
        .pSwapchains = &chain->handle,
        .pImageIndices = &index,
    };
    chain_note_present(chain, vkQueuePresentKHR(app.present.handle, &info));
}

void chain_add_views(Chain *chain)
{
    for (uint32_t i = 0; i < chain->count; i++)
        chain->images[i].view = view_create(chain->images[i].image, chain->format);
}

void chain_add_pass(Chain *chain, VkImageLayout final_layout)
{
    VkAttachmentDescription attachment = {
        .format = chain->format,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
        .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .finalLayout = final_layout,
    };
    VkAttachmentReference colour = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    VkSubpassDescription subpass = {.colorAttachmentCount = 1, .pColorAttachments = &colour};
    // Holds the layout transition back until the wait for the acquire is over.
    VkSubpassDependency dependency = {
        .srcSubpass = VK_SUBPASS_EXTERNAL,
        .srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
        .dstAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
    };
    VkRenderPassCreateInfo pass = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &attachment,
        .subpassCount = 1,
        .pSubpasses = &subpass,
        .dependencyCount = 1,
        .pDependencies = &dependency,
    };
    CHECK(vkCreateRenderPass(app.device, &pass, NULL, &chain->pass));
    chain_add_views(chain);
    for (uint32_t i = 0; i < chain->count; i++) {
        VkFramebufferCreateInfo info = {
            .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
            .renderPass = chain->pass,
            .attachmentCount = 1,
            .pAttachments = &chain->images[i].view,
            .width = chain->extent.width,
            .height = chain->extent.height,
            .layers = 1,
        };
        CHECK(vkCreateFramebuffer(app.device, &info, NULL, &chain->images[i].framebuffer));
    }
}

void chain_add_present_pass(Chain *chain)
{
    chain_add_pass(chain, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
}

void chain_destroy(Chain *chain)
{
    for (uint32_t i = 0; i < chain->count; i++) {
        vkDestroyFramebuffer(app.device, chain->images[i].framebuffer, NULL);
        vkDestroyImageView(app.device, chain->images[i].view, NULL);
    }
    vkDestroyRenderPass(app.device, chain->pass, NULL);
    vkDestroySwapchainKHR(app.device, chain->handle, NULL);
    for (uint32_t i = 0; i < chain->count; i++)
        vkDestroySemaphore(app.device, chain->images[i].drawn, NULL);
    free(chain->images);
}

void chain_finish(Chain *chain, const Style *style)
{
    if (!chain->handle)
        return;
    CHECK(vkDeviceWaitIdle(app.device));
    if (style->release)
        style->release(chain);
    chain_destroy(chain);
}
