// The swapchain: the images that take turns on the screen, and a view of each to draw through.
#pragma once

#include "device.h"

typedef struct {
    VkSwapchainKHR handle;
    VkFormat format;
    VkExtent2D extent;
    uint32_t image_count;
    VkImage *images;
    VkImageView *views;

    // The display waits on one of these until its image is drawn. One per image, not one per frame
    // in flight: no fence tells when a present has finished with its semaphore, so it is safe to
    // signal again only when the same image is acquired again.
    VkSemaphore *drawn;
} Swapchain;

Swapchain swapchain_create(const Device *device, VkSurfaceKHR surface, GLFWwindow *window,
                           const Options *options);
void swapchain_destroy(VkDevice device, const Swapchain *swapchain);
