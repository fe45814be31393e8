// The render pass: what happens to an image before and after it is drawn on.
#pragma once

#include "swapchain.h"

VkRenderPass render_pass_create(VkDevice device, VkFormat format);

// A render pass names no image. A framebuffer does, so each swapchain image gets one.
VkFramebuffer *framebuffers_create(VkDevice device, VkRenderPass pass, const Swapchain *swapchain);
void framebuffers_destroy(VkDevice device, VkFramebuffer *framebuffers, uint32_t count);
