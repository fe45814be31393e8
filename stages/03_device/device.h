// The device: this program's own use of one GPU, and the queues that it sends work to.
#pragma once

#include "common.h"

typedef struct {
    VkPhysicalDevice gpu;
    uint32_t graphics_family, present_family; // often equal
    VkDevice handle;
    VkQueue graphics_queue, present_queue; // the same queue, when one family does both jobs
} Device;

// Opens the best GPU that can draw to the surface.
Device device_create(VkInstance instance, VkSurfaceKHR surface, const Options *options);
