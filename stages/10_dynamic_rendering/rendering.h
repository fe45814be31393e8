// Dynamic rendering: the image is named while recording, with no render pass or framebuffer.
#pragma once

#include "swapchain.h"

// Draw between these two. The first clears the image, and the second leaves it ready to present.
void rendering_begin(VkCommandBuffer commands, const Swapchain *swapchain, uint32_t image);
void rendering_end(VkCommandBuffer commands, const Swapchain *swapchain, uint32_t image);
