#include "names.h"

#include <ctype.h>
#include <string.h>

#define NAME(prefix, name)                                                                         \
    case prefix##name: return #name

const char *result_name(VkResult result)
{
    switch (result) {
        NAME(, VK_SUCCESS);
        NAME(, VK_NOT_READY);
        NAME(, VK_TIMEOUT);
        NAME(, VK_INCOMPLETE);
        NAME(, VK_SUBOPTIMAL_KHR);
        NAME(, VK_ERROR_OUT_OF_HOST_MEMORY);
        NAME(, VK_ERROR_OUT_OF_DEVICE_MEMORY);
        NAME(, VK_ERROR_INITIALIZATION_FAILED);
        NAME(, VK_ERROR_DEVICE_LOST);
        NAME(, VK_ERROR_MEMORY_MAP_FAILED);
        NAME(, VK_ERROR_LAYER_NOT_PRESENT);
        NAME(, VK_ERROR_EXTENSION_NOT_PRESENT);
        NAME(, VK_ERROR_FEATURE_NOT_PRESENT);
        NAME(, VK_ERROR_INCOMPATIBLE_DRIVER);
        NAME(, VK_ERROR_TOO_MANY_OBJECTS);
        NAME(, VK_ERROR_FORMAT_NOT_SUPPORTED);
        NAME(, VK_ERROR_UNKNOWN);
        NAME(, VK_ERROR_SURFACE_LOST_KHR);
        NAME(, VK_ERROR_NATIVE_WINDOW_IN_USE_KHR);
        NAME(, VK_ERROR_OUT_OF_DATE_KHR);
        NAME(, VK_ERROR_VALIDATION_FAILED_EXT);
    default: return "another VkResult";
    }
}

const char *format_name(VkFormat format)
{
    switch (format) {
        NAME(VK_FORMAT_, UNDEFINED);
        NAME(VK_FORMAT_, B8G8R8A8_SRGB);
        NAME(VK_FORMAT_, B8G8R8A8_UNORM);
        NAME(VK_FORMAT_, R8G8B8A8_SRGB);
        NAME(VK_FORMAT_, R8G8B8A8_UNORM);
        NAME(VK_FORMAT_, A8B8G8R8_SRGB_PACK32);
        NAME(VK_FORMAT_, A8B8G8R8_UNORM_PACK32);
        NAME(VK_FORMAT_, A2B10G10R10_UNORM_PACK32);
        NAME(VK_FORMAT_, A2R10G10B10_UNORM_PACK32);
        NAME(VK_FORMAT_, R5G6B5_UNORM_PACK16);
        NAME(VK_FORMAT_, R16G16B16A16_SFLOAT);
    default: return "another format";
    }
}

const char *color_space_name(VkColorSpaceKHR space)
{
    switch (space) {
        NAME(VK_COLOR_SPACE_, SRGB_NONLINEAR_KHR);
        NAME(VK_COLOR_SPACE_, DISPLAY_P3_NONLINEAR_EXT);
        NAME(VK_COLOR_SPACE_, EXTENDED_SRGB_LINEAR_EXT);
        NAME(VK_COLOR_SPACE_, HDR10_ST2084_EXT);
    default: return "another colour space";
    }
}

const char *present_mode_name(VkPresentModeKHR mode)
{
    switch (mode) {
    case VK_PRESENT_MODE_IMMEDIATE_KHR: return "immediate";
    case VK_PRESENT_MODE_MAILBOX_KHR: return "mailbox";
    case VK_PRESENT_MODE_FIFO_KHR: return "fifo";
    case VK_PRESENT_MODE_FIFO_RELAXED_KHR: return "fifo-relaxed";
    default: return "another mode";
    }
}

const char *gpu_type_name(VkPhysicalDeviceType type)
{
    switch (type) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU: return "discrete";
    case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU: return "integrated";
    case VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU: return "virtual";
    case VK_PHYSICAL_DEVICE_TYPE_CPU: return "CPU";
    default: return "other";
    }
}

bool name_contains(const char *name, const char *part)
{
    for (; *name; name++) {
        size_t i = 0;
        while (part[i] && tolower((unsigned char)name[i]) == tolower((unsigned char)part[i]))
            i++;
        if (!part[i])
            return true;
    }
    return false;
}

bool extension_is_listed(const VkExtensionProperties *list, uint32_t count, const char *name)
{
    for (uint32_t i = 0; i < count; i++)
        if (strcmp(list[i].extensionName, name) == 0)
            return true;
    return false;
}
