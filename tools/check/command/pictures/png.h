// Screenshots as files.
#pragma once

#include <stdint.h>

// From rows of red, green and blue bytes. Says that it did, or gives up.
void png_save(const char *path, uint32_t width, uint32_t height, const void *pixels);
