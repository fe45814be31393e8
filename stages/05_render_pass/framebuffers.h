// A render pass names no image. A framebuffer does, so each swapchain image gets one.
#pragma once

#include "swapchain.h"

typedef struct {
    uint32_t count;
    VkFramebuffer *handles;
} Framebuffers;

Framebuffers framebuffers_create(VkDevice device, VkRenderPass render_pass,
                                 const Swapchain *swapchain);
void framebuffers_destroy(VkDevice device, const Framebuffers *framebuffers);
