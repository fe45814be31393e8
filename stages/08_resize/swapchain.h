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
} Swapchain;

// Replaces `swapchain`, which may be all zeros, with one that fits the window. Leaves it all zeros
// if the window has no area (VK_ERROR_OUT_OF_DATE_KHR) or is lost (VK_ERROR_SURFACE_LOST_KHR).
VkResult swapchain_replace(const Device *device, const Surface *surface, const Options *options,
                           Swapchain *swapchain);
void swapchain_destroy(VkDevice device, const Swapchain *swapchain);
