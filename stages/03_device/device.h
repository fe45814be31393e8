// The logical device: this program's own use of one GPU, and the queues it sends work to.
#pragma once

#include "gpu.h"

typedef struct {
    VkPhysicalDevice gpu;
    QueueFamilies families;
    VkDevice handle;
    VkQueue graphics_queue;
    VkQueue present_queue; // the same queue, when one family does both jobs
} Device;

Device device_create(const Gpu *gpu);
void device_destroy(const Device *device);
