#include "srgb.h"

#include <math.h>

bool srgb_is_automatic(VkFormat format)
{
    return format == VK_FORMAT_B8G8R8A8_SRGB || format == VK_FORMAT_R8G8B8A8_SRGB ||
           format == VK_FORMAT_B8G8R8_SRGB || format == VK_FORMAT_R8G8B8_SRGB ||
           format == VK_FORMAT_A8B8G8R8_SRGB_PACK32;
}

VkClearValue srgb_clear_value(VkFormat format, float red, float green, float blue)
{
    VkClearValue clear = {.color.float32 = {red, green, blue, 1.0f}};
    float *rgb = clear.color.float32; // alpha is never encoded
    for (int i = 0; i < 3 && !srgb_is_automatic(format); i++)
        rgb[i] = rgb[i] <= 0.0031308f ? 12.92f * rgb[i] : 1.055f * powf(rgb[i], 1 / 2.4f) - 0.055f;
    return clear;
}
