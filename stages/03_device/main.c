// Stage 03: a surface for the window, a GPU that can draw to it, and a device.
#include "device.h"
#include "instance.h"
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
    GLFWwindow *window = window_create("03_device", FIXED_SIZE, &options);
    const Instance instance = instance_create(VK_API_VERSION_1_0, &options);
    VkSurfaceKHR surface; // the window as Vulkan sees it
    VK_CHECK(glfwCreateWindowSurface(instance.handle, window, NULL, &surface));
    const Device device = device_create(instance.handle, surface, &options);

    if (options.frames == 0)
        wait_until_closed(window);

    // In reverse order. The window goes last: on Wayland, drivers use it to the very end.
    vkDestroyDevice(device.handle, NULL); // its queues go with it
    vkDestroySurfaceKHR(instance.handle, surface, NULL);
    instance_destroy(&instance);
    window_destroy(window);
    return log_exit_status();
}
