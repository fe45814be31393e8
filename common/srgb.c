#include "srgb.h"

#include <math.h>

bool srgb_is_automatic(VkFormat format)
{
    return format == VK_FORMAT_B8G8R8A8_SRGB || format == VK_FORMAT_R8G8B8A8_SRGB ||
           format == VK_FORMAT_B8G8R8_SRGB || format == VK_FORMAT_R8G8B8_SRGB ||
           format == VK_FORMAT_A8B8G8R8_SRGB_PACK32;
}

// The sRGB curve: a straight line near black, and a power from there on.
static float encode(float light)
{
    if (light <= 0.0031308f)
        return 12.92f * light;
    return 1.055f * powf(light, 1 / 2.4f) - 0.055f;
}

VkClearValue srgb_clear_value(VkFormat format, float red, float green, float blue)
{
    if (srgb_is_automatic(format))
        return (VkClearValue){.color.float32 = {red, green, blue, 1.0f}};
    return (VkClearValue){.color.float32 = {encode(red), encode(green), encode(blue), 1.0f}};
}
