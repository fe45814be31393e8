#include "png.h"

#include "text.h"

// stb is compiled in here, since only some systems have it as a library.
#define STB_IMAGE_WRITE_IMPLEMENTATION
#if __has_include(<stb/stb_image_write.h>)
#include <stb/stb_image_write.h>
#else
#include <stb_image_write.h>
#endif

#include <stdio.h>

void png_save(const char *path, uint32_t width, uint32_t height, const void *pixels)
{
    if (!stbi_write_png(path, (int)width, (int)height, 3, pixels, 0))
        give_up("cannot write %s", path);
    printf("Saved a %ux%u screenshot as %s\n", width, height, path);
}
