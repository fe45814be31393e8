// Which of a surface's offers to take. Pure functions: what they choose was always offered.
#pragma once

#include "common.h"

VkSurfaceFormatKHR choose_format(const VkSurfaceFormatKHR *formats, uint32_t count);
VkPresentModeKHR choose_present_mode(const VkPresentModeKHR *modes, uint32_t count,
                                     VkPresentModeKHR wanted);
VkExtent2D choose_extent(const VkSurfaceCapabilitiesKHR *capabilities, VkExtent2D window_pixels);
uint32_t choose_image_count(const VkSurfaceCapabilitiesKHR *capabilities);
VkCompositeAlphaFlagBitsKHR choose_alpha(const VkSurfaceCapabilitiesKHR *capabilities);
VkSurfaceTransformFlagBitsKHR choose_transform(const VkSurfaceCapabilitiesKHR *capabilities);
