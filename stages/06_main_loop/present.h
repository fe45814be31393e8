// Handing a finished image to the display.
#pragma once

#include "common.h"

// One per image, not one per frame in flight. No fence tells when a present has finished with its
// semaphore; the only sign is that the same image is acquired again.
typedef struct {
    uint32_t count;
    VkSemaphore *handles;
} PresentSemaphores;

PresentSemaphores present_semaphores_create(VkDevice device, uint32_t image_count);
void present_semaphores_destroy(VkDevice device, const PresentSemaphores *semaphores);

// Queues the image to be shown once `drawn` is signalled.
VkResult present_image(VkQueue queue, VkSwapchainKHR swapchain, uint32_t image, VkSemaphore drawn);
