// Takes the "2" and device-group form of each call that has one here, looked up by name so that
// device calls bypass the loader. It never draws to the swapchain's images, but to images of its
// own that are bound to the same memory.
#include "base.h"

#define FROM_INSTANCE(name) ((PFN_##name)found(vkGetInstanceProcAddr(app.instance, #name), #name))
#define FROM_DEVICE(name) ((PFN_##name)found(vkGetDeviceProcAddr(app.device, #name), #name))
#define CHECK_INSTANCE(name, ...) check(FROM_INSTANCE(name)(__VA_ARGS__), #name)
#define CHECK_DEVICE(name, ...) check(FROM_DEVICE(name)(__VA_ARGS__), #name)

// The logical device is a group of one.
static const uint32_t only_gpu = 1;
static const VkDeviceGroupPresentModeFlagBitsKHR local = VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR;

static PFN_vkVoidFunction found(PFN_vkVoidFunction function, const char *name)
{
    if (!function)
        fail("the driver has no %s", name);
    return function;
}

static VkResult list_gpus(VkInstance instance, uint32_t *count, VkPhysicalDevice *gpus)
{
    uint32_t group_count = 0, listed = 0;
    CHECK_INSTANCE(vkEnumeratePhysicalDeviceGroups, instance, &group_count, NULL);
    VkPhysicalDeviceGroupProperties *groups = allocate(group_count, sizeof *groups);
    for (uint32_t i = 0; i < group_count; i++)
        groups[i].sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GROUP_PROPERTIES;
    CHECK_INSTANCE(vkEnumeratePhysicalDeviceGroups, instance, &group_count, groups);
    for (uint32_t i = 0; i < group_count; i++)
        for (uint32_t j = 0; j < groups[i].physicalDeviceCount; j++) {
            if (!gpus)
                listed++;
            else if (listed < *count)
                gpus[listed++] = groups[i].physicalDevices[j];
        }
    free(groups);
    *count = listed;
    return VK_SUCCESS;
}

static void get_queue(VkDevice device, uint32_t family, uint32_t index, VkQueue *queue)
{
    VkDeviceQueueInfo2 info = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_INFO_2,
                               .queueFamilyIndex = family,
                               .queueIndex = index};
    FROM_DEVICE(vkGetDeviceQueue2)(device, &info, queue);
}

static VkResult get_capabilities(VkPhysicalDevice gpu, VkSurfaceKHR surface,
                                 VkSurfaceCapabilitiesKHR *capabilities)
{
    VkPhysicalDeviceSurfaceInfo2KHR info = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SURFACE_INFO_2_KHR,
                                            NULL, surface};
    VkSurfaceCapabilities2KHR answer = {.sType = VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_2_KHR};
    CHECK_INSTANCE(vkGetPhysicalDeviceSurfaceCapabilities2KHR, gpu, &info, &answer);
    *capabilities = answer.surfaceCapabilities;
    return VK_SUCCESS;
}

static VkResult get_formats(VkPhysicalDevice gpu, VkSurfaceKHR surface, uint32_t *count,
                            VkSurfaceFormatKHR *formats)
{
    VkPhysicalDeviceSurfaceInfo2KHR info = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SURFACE_INFO_2_KHR,
                                            NULL, surface};
    if (!formats)
        return CHECK_INSTANCE(vkGetPhysicalDeviceSurfaceFormats2KHR, gpu, &info, count, NULL);
    VkSurfaceFormat2KHR *answers = allocate(*count, sizeof *answers);
    for (uint32_t i = 0; i < *count; i++)
        answers[i].sType = VK_STRUCTURE_TYPE_SURFACE_FORMAT_2_KHR;
    VkResult result =
        CHECK_INSTANCE(vkGetPhysicalDeviceSurfaceFormats2KHR, gpu, &info, count, answers);
    for (uint32_t i = 0; i < *count; i++)
        formats[i] = answers[i].surfaceFormat;
    free(answers);
    return result;
}

static VkResult create_swapchain(VkDevice device, const VkSwapchainCreateInfoKHR *plain,
                                 const VkAllocationCallbacks *allocator, VkSwapchainKHR *swapchain)
{
    VkDeviceGroupPresentCapabilitiesKHR group = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_GROUP_PRESENT_CAPABILITIES_KHR};
    CHECK_DEVICE(vkGetDeviceGroupPresentCapabilitiesKHR, device, &group);
    VkDeviceGroupPresentModeFlagsKHR modes = 0;
    CHECK_DEVICE(vkGetDeviceGroupSurfacePresentModesKHR, device, plain->surface, &modes);
    if (!(modes & group.modes & local) || !(group.presentMask[0] & only_gpu))
        fail("the GPU cannot present its own images to this surface");
    uint32_t count = 0;
    CHECK_INSTANCE(vkGetPhysicalDevicePresentRectanglesKHR, app.gpu, plain->surface, &count, NULL);
    VkRect2D *areas = allocate(count, sizeof *areas);
    CHECK_INSTANCE(vkGetPhysicalDevicePresentRectanglesKHR, app.gpu, plain->surface, &count, areas);
    for (uint32_t i = 0; i < count; i++)
        printf("The GPU presents an area of %ux%u.\n", areas[i].extent.width,
               areas[i].extent.height);
    free(areas);

    VkDeviceGroupSwapchainCreateInfoKHR grouped = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_GROUP_SWAPCHAIN_CREATE_INFO_KHR, .modes = local};
    VkSwapchainCreateInfoKHR info = *plain;
    info.pNext = &grouped;
    return FROM_DEVICE(vkCreateSwapchainKHR)(device, &info, allocator, swapchain);
}

static void build(Chain *chain)
{
    // An alias must be described exactly as the swapchain implies, down to its sharing.
    const uint32_t families[] = {app.work.family, app.present.family};
    VkImageSwapchainCreateInfoKHR origin = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_SWAPCHAIN_CREATE_INFO_KHR, .swapchain = chain->handle};
    VkImageCreateInfo info = image_info(chain->format, chain->extent, app.needs.usage);
    info.pNext = &origin;
    if (families[0] != families[1]) {
        info.sharingMode = VK_SHARING_MODE_CONCURRENT;
        info.queueFamilyIndexCount = COUNT(families);
        info.pQueueFamilyIndices = families;
    }
    for (uint32_t i = 0; i < chain->count; i++) {
        VkBindImageMemorySwapchainInfoKHR memory = {
            .sType = VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR,
            .swapchain = chain->handle,
            .imageIndex = i};
        VkBindImageMemoryInfo bind = {.sType = VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO,
                                      .pNext = &memory};
        CHECK_DEVICE(vkCreateImage, app.device, &info, NULL, &bind.image);
        CHECK_DEVICE(vkBindImageMemory2, app.device, 1, &bind);
        chain->images[i].image = bind.image;
    }
    chain_add_present_pass(chain);
}

static void release(Chain *chain)
{
    for (uint32_t i = 0; i < chain->count; i++)
        FROM_DEVICE(vkDestroyImage)(app.device, chain->images[i].image, NULL);
}

static void draw(Chain *chain)
{
    Frame *frame = frame_next();
    VkAcquireNextImageInfoKHR acquire = {.sType = VK_STRUCTURE_TYPE_ACQUIRE_NEXT_IMAGE_INFO_KHR,
                                         .swapchain = chain->handle,
                                         .timeout = UINT64_MAX,
                                         .semaphore = frame->acquired,
                                         .deviceMask = only_gpu};
    uint32_t index;
    VkResult result = FROM_DEVICE(vkAcquireNextImage2KHR)(app.device, &acquire, &index);
    if (!chain_note(chain, result, "vkAcquireNextImage2KHR"))
        return;
    VkCommandBuffer commands = commands_begin(frame->commands);
    FROM_DEVICE(vkCmdSetDeviceMask)(commands, only_gpu);
    draw_pyramid(commands, chain, index);
    frame_submit(frame, VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT, chain->images[index].drawn);

    VkDeviceGroupPresentInfoKHR grouped = {.sType = VK_STRUCTURE_TYPE_DEVICE_GROUP_PRESENT_INFO_KHR,
                                           .swapchainCount = 1,
                                           .pDeviceMasks = &only_gpu,
                                           .mode = local};
    VkPresentInfoKHR present = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .pNext = &grouped,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &chain->images[index].drawn,
        .swapchainCount = 1,
        .pSwapchains = &chain->handle,
        .pImageIndices = &index,
    };
    chain_note_present(chain, FROM_DEVICE(vkQueuePresentKHR)(app.present.handle, &present));
}

int main(void)
{
    calls = (Calls){list_gpus, get_queue, get_capabilities, get_formats, create_swapchain};
    Desktop desktop = desktop_open(
        &(Needs){.name = "device_group",
                 .version = VK_API_VERSION_1_1,
                 .instance_extension = VK_KHR_GET_SURFACE_CAPABILITIES_2_EXTENSION_NAME});
    desktop_run(desktop, &(Style){build, draw, release});
    desktop_close(desktop);
    return 0;
}
