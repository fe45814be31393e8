#include "color.h"

#include <math.h>

bool color_needs_encoding(VkFormat format)
{
    switch (format) {
    case VK_FORMAT_B8G8R8A8_SRGB:
    case VK_FORMAT_R8G8B8A8_SRGB:
    case VK_FORMAT_A8B8G8R8_SRGB_PACK32:
    case VK_FORMAT_B8G8R8_SRGB:
    case VK_FORMAT_R8G8B8_SRGB: return false;
    default: return true;
    }
}

static float srgb_encode(float linear)
{
    return linear <= 0.0031308f ? 12.92f * linear : 1.055f * powf(linear, 1.0f / 2.4f) - 0.055f;
}

VkClearValue color_background(VkFormat format)
{
    VkClearValue clear = {.color.float32 = {0.008f, 0.009f, 0.016f, 1.0f}};
    if (color_needs_encoding(format))
        for (int i = 0; i < 3; i++) // alpha is never encoded
            clear.color.float32[i] = srgb_encode(clear.color.float32[i]);
    return clear;
}
