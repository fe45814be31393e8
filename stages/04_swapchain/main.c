// Stage 04: a swapchain, which holds the images that the window will show.
#include "device.h"
#include "instance.h"
#include "swapchain.h"
#include "window.h"

static void wait_until_closed(GLFWwindow *window)
{
    log_info("Nothing is drawn yet, so Wayland shows no window. Ctrl-C here ends the program.");

    // glfwWaitEvents sleeps until something happens, then runs the callbacks.
    while (!glfwWindowShouldClose(window))
        glfwWaitEvents();
}

int main(int argc, char **argv)
{
    const Options options = options_parse(argc, argv);
    GLFWwindow *window = window_create("04_swapchain", FIXED_SIZE, &options);
    const Instance instance = instance_create(VK_API_VERSION_1_0, &options);
    VkSurfaceKHR surface; // the window as Vulkan sees it
    VK_CHECK(glfwCreateWindowSurface(instance.handle, window, NULL, &surface));
    const Device device = device_create(instance.handle, surface, &options);
    const Swapchain swapchain = swapchain_create(&device, surface, window, &options);
    log_info("Pictures will be %ux%u pixels.", swapchain.extent.width, swapchain.extent.height);

    if (options.frames == 0)
        wait_until_closed(window);

    // In reverse order. The window goes last: on Wayland, drivers use it to the very end.
    swapchain_destroy(device.handle, &swapchain);
    vkDestroyDevice(device.handle, NULL); // its queues go with it
    vkDestroySurfaceKHR(instance.handle, surface, NULL);
    instance_destroy(&instance);
    window_destroy(window);
    return log_exit_status();
}
