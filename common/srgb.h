// A program's colours are amounts of light ("linear"). The display expects them sRGB-encoded.
#pragma once

#include "common.h"

// An _SRGB format encodes what is written to it. With any other, the program has to.
bool srgb_is_automatic(VkFormat format);

// An opaque clear colour that looks the same in any format.
VkClearValue srgb_clear_value(VkFormat format, float red, float green, float blue);
