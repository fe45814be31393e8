// What a surface offers on one GPU, at this moment.
#pragma once

#include "surface.h"

typedef struct {
    VkSurfaceCapabilitiesKHR capabilities;
    uint32_t format_count;
    VkSurfaceFormatKHR *formats;
    uint32_t mode_count;
    VkPresentModeKHR *modes;
    VkExtent2D window_pixels;
    bool lost; // the surface is gone, and the fields above mean nothing
} Offer;

Offer offer_create(VkPhysicalDevice gpu, const Surface *surface);
void offer_destroy(const Offer *offer);
void offer_report(const Offer *offer, bool verbose);
