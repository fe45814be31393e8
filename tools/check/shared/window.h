// The X window behind a surface, reached over a connection of our own. The caller holds the lock.
#pragma once

#include <stdbool.h>
#include <vulkan/vulkan.h>

// False if there is no such window any more.
bool window_size(uint32_t window, VkExtent2D *size);
void window_resize(uint32_t window, VkExtent2D size);
void window_show(uint32_t window, VkExtent2D size, const uint8_t *bgrx);
