// Recording: a vkCmd call does nothing at once. It adds to a list that the GPU runs later.
#pragma once

#include "swapchain.h"

void record_begin(VkCommandBuffer commands, const Swapchain *swapchain, uint32_t image);
void record_end(VkCommandBuffer commands, const Swapchain *swapchain, uint32_t image);
