// The window and the usual loop, for the styles that use GLFW.
#include "base.h"

#include <GLFW/glfw3.h>

static void report(int code, const char *description)
{
    fprintf(stderr, "GLFW error 0x%x: %s\n", code, description);
}

Desktop desktop_open(const Needs *needs)
{
    glfwSetErrorCallback(report);
    if (!glfwInit())
        fail("cannot open a display");
    uint32_t count = 0;
    const char **extensions = glfwGetRequiredInstanceExtensions(&count);
    if (!extensions)
        fail("no Vulkan driver that can draw to a window");
    instance_open(needs, extensions, count);

    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    Desktop desktop = {.handle =
                           glfwCreateWindow(WINDOW_WIDTH, WINDOW_HEIGHT, needs->name, NULL, NULL)};
    if (!desktop.handle)
        fail("cannot create a window");
    CHECK(glfwCreateWindowSurface(app.instance, desktop.handle, NULL, &desktop.surface));
    device_open(&desktop.surface, 1);
    return desktop;
}

VkExtent2D desktop_size(Desktop desktop)
{
    int width, height;
    glfwGetFramebufferSize(desktop.handle, &width, &height);
    return (VkExtent2D){(uint32_t)width, (uint32_t)height};
}

void desktop_run(Desktop desktop, const Style *style)
{
    Chain chain = {.surface = desktop.surface};
    while (!glfwWindowShouldClose(desktop.handle)) {
        if (chain_update(&chain, desktop_size(desktop), style)) {
            style->draw(&chain);
            glfwPollEvents();
        } else {
            glfwWaitEventsTimeout(MINIMISED_NAP_MS / 1000.0);
        }
    }
    chain_finish(&chain, style);
}

void desktop_close(Desktop desktop)
{
    frames_destroy();
    vkDestroyDevice(app.device, NULL);
    vkDestroySurfaceKHR(app.instance, desktop.surface, NULL);
    vkDestroyInstance(app.instance, NULL);
    glfwDestroyWindow(desktop.handle);
    glfwTerminate();
}
