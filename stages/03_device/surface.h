// The surface: the window as Vulkan sees it.
#pragma once

#include "common.h"

typedef struct {
    VkInstance instance;
    GLFWwindow *window;
    VkSurfaceKHR handle;
} Surface;

Surface surface_create(VkInstance instance, GLFWwindow *window);
void surface_destroy(const Surface *surface);

// Whether the queues of this family can put images on the surface.
bool surface_accepts(const Surface *surface, VkPhysicalDevice gpu, uint32_t family);
