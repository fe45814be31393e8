// The known-good program that tests the machine. It presents one cleared frame, as a student's
// program would, and then breaks two rules on purpose, which the checker must hear of.
#include "control.h"

#include "../shared/shared.h"
#include "common.h"

#include <stdio.h>
#include <xcb/xcb.h>

#include <vulkan/vulkan_xcb.h>

#define MOST_IMAGES 8

static void require(VkResult result, const char *call)
{
    if (result >= 0)
        return;
    fprintf(stderr, "%.*s failed with %s\n", (int)strcspn(call, "("), call, result_name(result));
    _Exit(EXIT_FAILURE);
}
#define REQUIRE(call) require(call, #call)

// It names the validation layer, because that is what makes an old loader reorder the layers.
static VkInstance create_instance(void)
{
    const char *const extensions[] = {"VK_KHR_surface", "VK_KHR_xcb_surface"};
    const char *const layer = VALIDATION_LAYER;
    const VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .enabledLayerCount = 1,
        .ppEnabledLayerNames = &layer,
        .enabledExtensionCount = COUNT_OF(extensions),
        .ppEnabledExtensionNames = extensions,
    };
    VkInstance instance;
    REQUIRE(vkCreateInstance(&info, NULL, &instance));
    return instance;
}

static VkSurfaceKHR create_surface(VkInstance instance)
{
    xcb_connection_t *x = xcb_connect(NULL, NULL);
    require(xcb_connection_has_error(x) ? VK_ERROR_INITIALIZATION_FAILED : VK_SUCCESS,
            "connecting to the display");
    const xcb_screen_t *screen = xcb_setup_roots_iterator(xcb_get_setup(x)).data;
    const xcb_window_t window = xcb_generate_id(x);
    xcb_create_window(x, XCB_COPY_FROM_PARENT, window, screen->root, 0, 0, CONTROL_SIDE,
                      CONTROL_SIDE, 0, XCB_WINDOW_CLASS_INPUT_OUTPUT, screen->root_visual, 0, NULL);
    free(xcb_request_check(x, xcb_map_window_checked(x, window)));

    const VkXcbSurfaceCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_XCB_SURFACE_CREATE_INFO_KHR, .connection = x, .window = window};
    VkSurfaceKHR surface;
    REQUIRE(vkCreateXcbSurfaceKHR(instance, &info, NULL, &surface));
    return surface;
}

// The simulated driver lists a CPU first. A loader that sorts the GPUs would spoil several cases.
static VkPhysicalDevice first_gpu(VkInstance instance)
{
    VkPhysicalDevice gpus[MAX_GPUS];
    uint32_t count = MAX_GPUS;
    REQUIRE(vkEnumeratePhysicalDevices(instance, &count, gpus));
    require(count > 0 ? VK_SUCCESS : VK_ERROR_INCOMPATIBLE_DRIVER, "finding a GPU");
    return gpus[0];
}

static VkDevice create_device(VkPhysicalDevice gpu)
{
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueCount = 1,
        .pQueuePriorities = &priority,
    };
    const char *const extension = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
    const VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = 1,
        .ppEnabledExtensionNames = &extension,
    };
    VkDevice device;
    REQUIRE(vkCreateDevice(gpu, &info, NULL, &device));
    return device;
}

static VkSwapchainKHR create_swapchain(VkPhysicalDevice gpu, VkDevice device, VkSurfaceKHR surface,
                                       VkCompositeAlphaFlagBitsKHR alpha, VkSwapchainKHR old)
{
    VkSurfaceCapabilitiesKHR limits;
    REQUIRE(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, &limits));
    const VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = surface,
        .minImageCount = limits.minImageCount,
        .imageFormat = VK_FORMAT_B8G8R8A8_UNORM,
        .imageExtent = limits.currentExtent,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
        .preTransform = limits.currentTransform,
        .compositeAlpha = alpha,
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
        .oldSwapchain = old,
    };
    VkSwapchainKHR swapchain;
    REQUIRE(vkCreateSwapchainKHR(device, &info, NULL, &swapchain));
    return swapchain;
}

static VkCommandBuffer begin_commands(VkDevice device)
{
    const VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    VkCommandBufferAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                        .commandBufferCount = 1};
    REQUIRE(vkCreateCommandPool(device, &pool, NULL, &info.commandPool));
    VkCommandBuffer commands;
    REQUIRE(vkAllocateCommandBuffers(device, &info, &commands));
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    REQUIRE(vkBeginCommandBuffer(commands, &begin));
    return commands;
}

static const VkImageSubresourceRange whole = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

static void change_layout(VkCommandBuffer commands, VkImage image, VkImageLayout from,
                          VkImageLayout to)
{
    const VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .oldLayout = from,
        .newLayout = to,
        .image = image,
        .subresourceRange = whole,
    };
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT,
                         0, 0, NULL, 0, NULL, 1, &barrier);
}

static VkCommandBuffer record_clears(VkDevice device, VkImage image, int clears)
{
    const uint8_t rgb[] = CONTROL_COLOR;
    const VkClearColorValue color = {
        {(float)rgb[0] / 255, (float)rgb[1] / 255, (float)rgb[2] / 255, 1}};
    VkCommandBuffer commands = begin_commands(device);
    change_layout(commands, image, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
    for (int i = 0; i < clears; i++)
        vkCmdClearColorImage(commands, image, VK_IMAGE_LAYOUT_GENERAL, &color, 1, &whole);
    change_layout(commands, image, VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    REQUIRE(vkEndCommandBuffer(commands));
    return commands;
}

// Returns the image that it drew on.
static VkImage draw(VkDevice device, VkSwapchainKHR swapchain)
{
    VkImage images[MOST_IMAGES];
    uint32_t count, index;
    REQUIRE(vkGetSwapchainImagesKHR(device, swapchain, &count, NULL));
    require(count <= MOST_IMAGES ? VK_SUCCESS : VK_ERROR_TOO_MANY_OBJECTS, "counting the images");
    REQUIRE(vkGetSwapchainImagesKHR(device, swapchain, &count, images));
    const VkFenceCreateInfo fence_info = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    VkFence fence;
    REQUIRE(vkCreateFence(device, &fence_info, NULL, &fence));
    REQUIRE(vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, VK_NULL_HANDLE, fence, &index));
    REQUIRE(vkWaitForFences(device, 1, &fence, VK_TRUE, UINT64_MAX));

    VkCommandBuffer commands = record_clears(device, images[index], 1);
    const VkSubmitInfo submit = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                 .commandBufferCount = 1,
                                 .pCommandBuffers = &commands};
    const VkPresentInfoKHR present = {.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                      .swapchainCount = 1,
                                      .pSwapchains = &swapchain,
                                      .pImageIndices = &index};
    VkQueue queue;
    vkGetDeviceQueue(device, 0, 0, &queue);
    REQUIRE(vkQueueSubmit(queue, 1, &submit, VK_NULL_HANDLE));
    REQUIRE(vkQueueWaitIdle(queue));
    REQUIRE(vkQueuePresentKHR(queue, &present));
    return images[index];
}

int main(void)
{
    VkInstance instance = create_instance();
    VkSurfaceKHR surface = create_surface(instance);
    VkPhysicalDevice gpu = first_gpu(instance);
    VkBool32 presents;
    REQUIRE(vkGetPhysicalDeviceSurfaceSupportKHR(gpu, 0, surface, &presents));
    VkDevice device = create_device(gpu);
    VkSwapchainKHR swapchain =
        create_swapchain(gpu, device, surface, VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR, VK_NULL_HANDLE);
    VkImage image = draw(device, swapchain);

    // Two writes with no barrier between, which only synchronisation validation sees.
    record_clears(device, image, 2);

    // lavapipe has this mode and the simulated driver has not, so validation objects only if it
    // lies above the simulation.
    create_swapchain(gpu, device, surface, VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR, swapchain);
    _Exit(EXIT_SUCCESS);
}
