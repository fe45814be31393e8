#include "surface.h"

Surface surface_create(VkInstance instance, GLFWwindow *window)
{
    // Each window system has its own call for this, and GLFW makes the right one.
    Surface surface = {.instance = instance, .window = window};
    VK_CHECK(glfwCreateWindowSurface(instance, window, NULL, &surface.handle));
    return surface;
}

void surface_destroy(const Surface *surface)
{
    vkDestroySurfaceKHR(surface->instance, surface->handle, NULL);
}

bool surface_accepts(const Surface *surface, VkPhysicalDevice gpu, uint32_t family)
{
    VkBool32 supported;
    VK_CHECK(vkGetPhysicalDeviceSurfaceSupportKHR(gpu, family, surface->handle, &supported));
    return supported;
}
