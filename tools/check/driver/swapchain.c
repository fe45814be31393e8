// The simulated swapchain's lifetime, and its images.
#include "driver.h"

#define MOST_IMAGES 256 // where the surface sets no limit, memory does
#define IMAGES_ADDED_BY_CHANGE 3

static bool create_image(VkDevice device, const VkSwapchainCreateInfoKHR *requested, Image *image)
{
    const bool mutable_format = requested->flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
    const VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = mutable_format ? VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT : 0,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = requested->imageFormat,
        .extent = {requested->imageExtent.width, requested->imageExtent.height, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .tiling = VK_IMAGE_TILING_LINEAR,
        .usage = requested->imageUsage,
    };
    if (real.CreateImage(device, &info, NULL, &image->handle) != VK_SUCCESS)
        return false;

    VkMemoryRequirements needs;
    real.GetImageMemoryRequirements(device, image->handle, &needs);
    const VkMemoryAllocateInfo memory = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = needs.size,
        .memoryTypeIndex = mappable_memory_type(),
    };
    void *mapped;
    if (real.AllocateMemory(device, &memory, NULL, &image->memory) != VK_SUCCESS ||
        real.BindImageMemory(device, image->handle, image->memory, 0) != VK_SUCCESS ||
        real.MapMemory(device, image->memory, 0, VK_WHOLE_SIZE, 0, &mapped) != VK_SUCCESS)
        return false;

    const VkImageSubresource color = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT};
    VkSubresourceLayout layout;
    real.GetImageSubresourceLayout(device, image->handle, &color, &layout);
    image->pixels = (uint8_t *)mapped + layout.offset;
    image->pitch = layout.rowPitch;
    return true;
}

static void retire(Swapchain *old)
{
    old->retired = true;
    if (old->surface->current == old)
        old->surface->current = NULL;
}

static void release(Swapchain *swapchain)
{
    for (uint32_t i = 0; i < swapchain->image_count; i++) {
        real.DestroyImage(swapchain->device, swapchain->images[i].handle, NULL);
        real.FreeMemory(swapchain->device, swapchain->images[i].memory, NULL);
    }
    retire(swapchain);
    surface_release(swapchain->surface);
    private_data_forget(swapchain);
    free(swapchain->images);
    free(swapchain);
}

// A count that is not offered becomes the nearest that is. The rules report it.
static uint32_t image_count_for(uint32_t asked)
{
    const uint32_t least = offered_capabilities(driver).minImageCount;
    uint32_t count = (asked > least ? asked : least) + driver->extra_images;
    if (driver->count_changes && simulated->troubled)
        count += IMAGES_ADDED_BY_CHANGE;
    return driver->max_images != 0 && count > driver->max_images ? driver->max_images : count;
}

static Swapchain *build(VkDevice device, const VkSwapchainCreateInfoKHR *info)
{
    if (info->minImageCount > MOST_IMAGES)
        return NULL;
    const uint32_t count = image_count_for(info->minImageCount);
    Swapchain *swapchain = allocate(1, sizeof *swapchain);
    *swapchain = (Swapchain){
        .device = device,
        .surface = (Surface *)info->surface,
        .format = info->imageFormat,
        .extent = info->imageExtent,
        .image_count = count,
        .images = allocate(count, sizeof(Image)),
    };
    swapchain->surface->users++;
    swapchain->surface->current = swapchain;
    for (uint32_t i = 0; i < count; i++)
        if (!create_image(device, info, &swapchain->images[i])) {
            release(swapchain);
            return NULL;
        }
    return swapchain;
}

static bool can_build(const VkSwapchainCreateInfoKHR *info)
{
    return extent_is_allowed(driver, simulated, info->imageExtent) &&
           offers_format(driver, simulated->troubled, info->imageFormat, info->imageColorSpace) &&
           pixels_can_read(info->imageFormat) && offers_mode(driver, info->presentMode);
}

static VkResult hook_CreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                        const VkAllocationCallbacks *allocator, VkSwapchainKHR *out)
{
    LOCKED();
    (void)allocator;
    static bool lost_once;
    Surface *surface = (Surface *)info->surface;
    surface_capabilities(surface); // looks at the window
    if (info->oldSwapchain)
        retire((Swapchain *)info->oldSwapchain);
    if (driver->trouble == CREATE_SURFACE_LOST && simulated->troubled && !lost_once)
        surface->lost = lost_once = true;
    if (surface->lost)
        return tell_trouble("vkCreateSwapchainKHR", VK_ERROR_SURFACE_LOST_KHR);
    if (out_of_memory("vkCreateSwapchainKHR"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (driver->trouble == CREATE_REFUSED && simulated->frames > 0 &&
        (simulated->refusals == 0 || orders->dragging)) {
        simulated->refusals++;
        notify_command();
        return tell_trouble("vkCreateSwapchainKHR", VK_ERROR_INITIALIZATION_FAILED);
    }
    if (surface->current)
        return VK_ERROR_NATIVE_WINDOW_IN_USE_KHR;
    if (!can_build(info))
        return VK_ERROR_INITIALIZATION_FAILED;

    Swapchain *swapchain = build(device, info);
    if (!swapchain)
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    *out = (VkSwapchainKHR)swapchain;
    surface_watch(surface);
    simulated->images = swapchain->image_count;
    return VK_SUCCESS;
}

static void hook_DestroySwapchainKHR(VkDevice device, VkSwapchainKHR swapchain,
                                     const VkAllocationCallbacks *allocator)
{
    LOCKED();
    (void)device, (void)allocator;
    if (swapchain)
        release((Swapchain *)swapchain);
}

static VkResult hook_GetSwapchainImagesKHR(VkDevice device, VkSwapchainKHR handle, uint32_t *count,
                                           VkImage *out)
{
    (void)device;
    const Swapchain *swapchain = (const Swapchain *)handle;
    if (out_of_memory_for_list("vkGetSwapchainImagesKHR", out))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkImage *images = allocate(swapchain->image_count, sizeof(VkImage));
    for (uint32_t i = 0; i < swapchain->image_count; i++)
        images[i] = swapchain->images[i].handle;
    const VkResult result =
        return_list(images, swapchain->image_count, sizeof(VkImage), count, out);
    free(images);
    return result;
}

// A program may make an image of its own on the memory of a swapchain's. It is laid out like ours.
static VkResult hook_CreateImage(VkDevice device, const VkImageCreateInfo *requested,
                                 const VkAllocationCallbacks *allocator, VkImage *out)
{
    const VkImageSwapchainCreateInfoKHR *alias =
        find_in_chain(requested->pNext, VK_STRUCTURE_TYPE_IMAGE_SWAPCHAIN_CREATE_INFO_KHR);
    VkImageCreateInfo info = *requested;
    info.samples = real_samples(requested->samples);
    if (alias && alias->swapchain) {
        info.pNext = NULL;
        info.tiling = VK_IMAGE_TILING_LINEAR;
    }
    return real.CreateImage(device, &info, allocator, out);
}

static VkResult hook_BindImageMemory2(VkDevice device, uint32_t count,
                                      const VkBindImageMemoryInfo *infos)
{
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < count; i++) {
        const VkBindImageMemorySwapchainInfoKHR *alias =
            find_in_chain(infos[i].pNext, VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR);
        const Swapchain *swapchain = alias ? (const Swapchain *)alias->swapchain : NULL;
        result = swapchain ? real.BindImageMemory(device, infos[i].image,
                                                  swapchain->images[alias->imageIndex].memory, 0)
                           : real.BindImageMemory2(device, 1, &infos[i]);
    }
    return result;
}

const Hook swapchain_hooks[] = {
    HOOK(CreateSwapchainKHR), HOOK(DestroySwapchainKHR), HOOK(GetSwapchainImagesKHR),
    HOOK(CreateImage),        HOOK(BindImageMemory2),    {0},
};
