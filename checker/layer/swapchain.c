// The simulated swapchain's lifetime.
#include "layer.h"

#define MAX_IMAGES 64
#define IMAGES_ADDED_BY_CHANGE 3

Swapchain *swapchains; // newest first

Image *swapchain_image(VkImage handle)
{
    for (const Swapchain *swapchain = swapchains; swapchain; swapchain = swapchain->link)
        for (uint32_t i = 0; i < swapchain->image_count; i++)
            if (swapchain->images[i].handle == handle)
                return &swapchain->images[i];
    return NULL;
}

static bool create_image(VkDevice device, const VkSwapchainCreateInfoKHR *wish, Image *image)
{
    const bool mutable_format = wish->flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
    const VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = mutable_format ? VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT : 0,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = wish->imageFormat,
        .extent = {wish->imageExtent.width, wish->imageExtent.height, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .tiling = VK_IMAGE_TILING_LINEAR,
        .usage = wish->imageUsage,
    };
    if (next.CreateImage(device, &info, NULL, &image->handle) != VK_SUCCESS)
        return false;

    VkMemoryRequirements needs;
    next.GetImageMemoryRequirements(device, image->handle, &needs);
    const VkMemoryAllocateInfo memory = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = needs.size,
        .memoryTypeIndex = mappable_memory_type(),
    };
    void *mapped;
    if (next.AllocateMemory(device, &memory, NULL, &image->memory) != VK_SUCCESS ||
        next.BindImageMemory(device, image->handle, image->memory, 0) != VK_SUCCESS ||
        next.MapMemory(device, image->memory, 0, VK_WHOLE_SIZE, 0, &mapped) != VK_SUCCESS)
        return false;

    const VkImageSubresource color = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT};
    VkSubresourceLayout layout;
    next.GetImageSubresourceLayout(device, image->handle, &color, &layout);
    image->pixels = (uint8_t *)mapped + layout.offset;
    image->pitch = layout.rowPitch;
    return true;
}

static void release(Swapchain *swapchain)
{
    for (uint32_t i = 0; i < swapchain->image_count; i++) {
        sync_release(&swapchain->images[i]);
        next.DestroyImage(swapchain->device, swapchain->images[i].handle, NULL);
        next.FreeMemory(swapchain->device, swapchain->images[i].memory, NULL);
    }
    next.DestroyFence(swapchain->device, swapchain->done, NULL);
    free(swapchain->images);
    free(swapchain);
}

static Swapchain *build(VkDevice device, const VkSwapchainCreateInfoKHR *info)
{
    uint32_t count = info->minImageCount + driver->extra_images;
    if (driver->count_changes && report->troubled)
        count += IMAGES_ADDED_BY_CHANGE;
    Swapchain *swapchain = allocate(1, sizeof *swapchain);
    *swapchain = (Swapchain){
        .device = device,
        .surface = (Surface *)info->surface,
        .format = info->imageFormat,
        .extent = info->imageExtent,
        .concurrent = info->imageSharingMode == VK_SHARING_MODE_CONCURRENT,
        .image_count = count,
        .images = allocate(count, sizeof(Image)),
    };
    const VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    bool complete = next.CreateFence(device, &fence, NULL, &swapchain->done) == VK_SUCCESS;
    for (uint32_t i = 0; complete && i < count; i++)
        complete = create_image(device, info, &swapchain->images[i]);
    if (complete)
        return swapchain;
    release(swapchain);
    return NULL;
}

static bool names_real_families(const VkSwapchainCreateInfoKHR *info)
{
    if (info->imageSharingMode != VK_SHARING_MODE_CONCURRENT || !driver->families[0])
        return true;
    for (uint32_t i = 0; info->pQueueFamilyIndices && i < info->queueFamilyIndexCount; i++)
        if (info->pQueueFamilyIndices[i] >= strlen(driver->families) ||
            (i > 0 && info->pQueueFamilyIndices[i] == info->pQueueFamilyIndices[0]))
            return false;
    return true;
}

// What the layer could not build, can explain better, or some validation layers miss.
static bool is_possible(const VkSwapchainCreateInfoKHR *info)
{
    Surface *surface = (Surface *)info->surface;
    const VkSurfaceCapabilitiesKHR offered = surface_capabilities(surface);
    const uint32_t most = offered.maxImageCount ? offered.maxImageCount : MAX_IMAGES;
    if (!surface_allows_extent(surface, info->imageExtent))
        fault("asked for a swapchain of %ux%u, where the surface allows %ux%u to %ux%u",
              info->imageExtent.width, info->imageExtent.height, offered.minImageExtent.width,
              offered.minImageExtent.height, offered.maxImageExtent.width,
              offered.maxImageExtent.height);
    else if (info->minImageCount < offered.minImageCount || info->minImageCount > most)
        fault("asked for %u images, where minImageCount is %u and maxImageCount is %u",
              info->minImageCount, offered.minImageCount, offered.maxImageCount);
    else if (!surface_offers_format(info->imageFormat, info->imageColorSpace))
        fault("asked for the format %s in %s, a pair that the surface does not offer",
              format_name(info->imageFormat), color_space_name(info->imageColorSpace));
    else if (!surface_offers_mode(info->presentMode))
        fault("asked for the present mode %s, which the surface does not offer",
              present_mode_name(info->presentMode));
    else if (!names_real_families(info))
        fault("passed pQueueFamilyIndices that are not distinct families of this GPU. Is the array "
              "still alive?");
    else if (surface->current)
        fault("made a second swapchain for the window, without destroying the first or passing it "
              "as oldSwapchain");
    else
        return true;
    return false;
}

// A validation layer that remembers the last query sees no race. This speaks for one that asks
// again.
static void remark_on_race(Surface *surface, VkExtent2D extent)
{
    if (driver->trouble == EXTENT_RACE &&
        !same_extent(extent, surface_capabilities(surface).currentExtent))
        complain_to_program("VUID-VkSwapchainCreateInfoKHR-pNext-07781",
                            "VUID-VkSwapchainCreateInfoKHR-pNext-07781: imageExtent is outside the "
                            "bounds that the surface has now.");
}

static void retire(Swapchain *old)
{
    if (old->retired)
        fault("passed an oldSwapchain that was already retired");
    old->retired = true;
    if (old->surface->current == old)
        old->surface->current = NULL;
    for (uint32_t i = 0; i < old->image_count; i++)
        sync_release(&old->images[i]);
}

static void publish(Swapchain *swapchain, const VkSwapchainCreateInfoKHR *info)
{
    swapchain->link = swapchains;
    swapchains = swapchain->surface->current = swapchain;
    forget_bad_news();

    const VkFormat format = info->imageFormat;
    report->standard_format = info->imageColorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR &&
                              format != VK_FORMAT_A2B10G10R10_UNORM_PACK32 &&
                              format != VK_FORMAT_A2R10G10B10_UNORM_PACK32;
    report->shared_between_families = swapchain->concurrent;
    report->images_with_view = report->images_with_framebuffer = 0;
    report->width = swapchain->extent.width;
    report->height = swapchain->extent.height;
    report->images = swapchain->image_count;
    tally_made(&report->swapchains);
}

static VkResult hook_CreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                        const VkAllocationCallbacks *allocator, VkSwapchainKHR *out)
{
    LOCKED();
    (void)allocator;
    static bool lost_once, refused_once;
    Surface *surface = (Surface *)info->surface;
    if (info->oldSwapchain)
        retire((Swapchain *)info->oldSwapchain);
    if (driver->trouble == CREATE_SURFACE_LOST && report->troubled && !lost_once)
        surface->lost = lost_once = true;
    if (surface->lost)
        return repeat_bad_news("vkCreateSwapchainKHR", VK_ERROR_SURFACE_LOST_KHR);
    if (out_of_memory("vkCreateSwapchainKHR"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (driver->trouble == CREATE_REFUSED && report->frames > 0 && !refused_once) {
        refused_once = true;
        return tell_trouble("vkCreateSwapchainKHR", VK_ERROR_INITIALIZATION_FAILED);
    }
    if (!is_possible(info))
        return VK_ERROR_INITIALIZATION_FAILED;

    remark_on_race(surface, info->imageExtent);
    Swapchain *swapchain = build(device, info);
    if (!swapchain)
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    publish(swapchain, info);
    *out = (VkSwapchainKHR)swapchain;
    return VK_SUCCESS;
}

static void hook_DestroySwapchainKHR(VkDevice device, VkSwapchainKHR handle,
                                     const VkAllocationCallbacks *allocator)
{
    LOCKED();
    (void)device, (void)allocator;
    Swapchain **at = &swapchains;
    while (*at && *at != (Swapchain *)handle)
        at = &(*at)->link;
    Swapchain *swapchain = *at;
    if (!swapchain)
        return;
    if (driver->judge_teardown && !window_state(swapchain->surface->window).exists)
        fault("destroyed its window before the swapchain");
    if (swapchain->surface->current == swapchain)
        swapchain->surface->current = NULL;
    *at = swapchain->link;
    report->swapchains.alive--;
    release(swapchain);
}

static VkResult hook_GetSwapchainImagesKHR(VkDevice device, VkSwapchainKHR handle, uint32_t *count,
                                           VkImage *out)
{
    (void)device;
    const Swapchain *swapchain = (const Swapchain *)handle;
    if (out_of_memory("vkGetSwapchainImagesKHR"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkImage *images = allocate(swapchain->image_count, sizeof(VkImage));
    for (uint32_t i = 0; i < swapchain->image_count; i++)
        images[i] = swapchain->images[i].handle;
    const VkResult result =
        return_list(images, swapchain->image_count, sizeof(VkImage), count, out);
    free(images);
    return result;
}

const Hook swapchain_hooks[] = {
    HOOK(CreateSwapchainKHR),
    HOOK(DestroySwapchainKHR),
    HOOK(GetSwapchainImagesKHR),
    {0},
};
