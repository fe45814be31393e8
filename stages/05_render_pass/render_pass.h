// The render pass: what happens to an image before and after it is drawn on.
#pragma once

#include "common.h"

VkRenderPass render_pass_create(VkDevice device, VkFormat format);
void render_pass_destroy(VkDevice device, VkRenderPass render_pass);
