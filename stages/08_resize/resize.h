// Decides when the swapchain has to be rebuilt. No Vulkan calls: news in, a decision out.
#pragma once

#include "common.h"

typedef struct {
    VkResult news;          // the latest result of a frame or a rebuild
    VkExtent2D built_for;   // the window's size in pixels at the last rebuild
    bool accept_suboptimal; // the last rebuild was already an answer to VK_SUBOPTIMAL_KHR
} Resize;

// Whether the driver's news calls for a new swapchain.
bool resize_is_asked_for(const Resize *resize);

// Whether the news or the window's size does.
bool resize_is_due(const Resize *resize, VkExtent2D pixels);

void resize_note_rebuild(Resize *resize, VkExtent2D pixels, VkResult result);
void resize_note_frame(Resize *resize, VkResult result);
