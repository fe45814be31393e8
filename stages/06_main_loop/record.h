// Recording: a vkCmd call does nothing at once. It adds to a list that the GPU runs later.
#pragma once

#include "swapchain.h"

void record_begin(VkCommandBuffer commands, VkRenderPass render_pass, VkFramebuffer framebuffer,
                  const Swapchain *swapchain);
void record_end(VkCommandBuffer commands);
