// Colours in this program are amounts of light ("linear"). The display expects them sRGB-encoded.
#pragma once

#include "common.h"

// An _SRGB format encodes what is written to it. With any other, the program has to.
bool color_needs_encoding(VkFormat format);

VkClearValue color_background(VkFormat format);
