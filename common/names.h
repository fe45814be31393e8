// Names: Vulkan's numbers as words, and looking a name up.
#pragma once

#include <stdbool.h>
#include <vulkan/vulkan.h>

const char *result_name(VkResult result);
const char *format_name(VkFormat format);
const char *color_space_name(VkColorSpaceKHR space);
const char *present_mode_name(VkPresentModeKHR mode);
const char *gpu_type_name(VkPhysicalDeviceType type);

// Whether `part` occurs in `name`, in any letter case.
bool name_contains(const char *name, const char *part);

bool extension_is_listed(const VkExtensionProperties *list, uint32_t count, const char *name);
