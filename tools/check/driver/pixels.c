// Reads presented images: samples for the checker, a whole frame for a screenshot or the screen.
#include "driver.h"

#include "../shared/window.h"

#include <fcntl.h>
#include <stdio.h>

#define CAPTURED_FRAMES 3

// Where red, green and blue keep their top eight bits in a 32-bit pixel.
static const uint8_t *shifts_of(VkFormat format)
{
    static const uint8_t rgba[] = {0, 8, 16}, bgra[] = {16, 8, 0};
    static const uint8_t abgr10[] = {2, 12, 22}, argb10[] = {22, 12, 2};
    switch (format) {
    case VK_FORMAT_R8G8B8A8_UNORM:
    case VK_FORMAT_R8G8B8A8_SRGB: return rgba;
    case VK_FORMAT_B8G8R8A8_UNORM:
    case VK_FORMAT_B8G8R8A8_SRGB: return bgra;
    case VK_FORMAT_A2B10G10R10_UNORM_PACK32: return abgr10;
    case VK_FORMAT_A2R10G10B10_UNORM_PACK32: return argb10;
    default: return NULL;
    }
}

// False for a format that no simulated surface has.
bool pixels_can_read(VkFormat format)
{
    return shifts_of(format) != NULL;
}

static void read_rgb(const Swapchain *swapchain, const Image *image, size_t x, size_t y,
                     uint8_t *rgb)
{
    uint32_t pixel;
    memcpy(&pixel, image->pixels + y * image->pitch + x * sizeof pixel, sizeof pixel);
    const uint8_t *shifts = shifts_of(swapchain->format);
    for (int i = 0; i < 3; i++)
        rgb[i] = (uint8_t)(pixel >> shifts[i]);
}

// A new image holds rubbish, so that a program that never clears it cannot look right.
void pixels_scribble(const Swapchain *swapchain, const Image *image)
{
    for (size_t y = 0; y < swapchain->extent.height; y++)
        memset(image->pixels + y * image->pitch, (int)(y * 37 % 256),
               (size_t)swapchain->extent.width * 4);
}

static void sample(const Swapchain *swapchain, const Image *image)
{
    const VkExtent2D extent = swapchain->extent;
    simulated->picture_version++;
    simulated->picture.extent = extent;
    for (size_t y = 0; y < GRID_HEIGHT; y++)
        for (size_t x = 0; x < GRID_WIDTH; x++)
            read_rgb(swapchain, image, (2 * x + 1) * extent.width / GRID_WIDTH / 2,
                     (2 * y + 1) * extent.height / GRID_HEIGHT / 2, simulated->picture.rgb[y][x]);
    simulated->picture_version++;
}

static void capture(const Swapchain *swapchain, const Image *image)
{
    FILE *file = fdopen(link_open_file(FRAME_FILE, O_CREAT | O_TRUNC), "wb");
    if (!file)
        return;
    fwrite(&swapchain->extent, sizeof swapchain->extent, 1, file);
    for (size_t y = 0; y < swapchain->extent.height; y++)
        for (size_t x = 0; x < swapchain->extent.width; x++) {
            uint8_t rgb[3];
            read_rgb(swapchain, image, x, y, rgb);
            fwrite(rgb, sizeof rgb, 1, file);
        }
    fclose(file);
}

static void show(const Swapchain *swapchain, const Image *image)
{
    const size_t scale = driver->double_pixels ? 2 : 1;
    const VkExtent2D size = {(uint32_t)(swapchain->extent.width / scale),
                             (uint32_t)(swapchain->extent.height / scale)};
    uint8_t *bgrx = allocate((size_t)size.width * size.height, 4);
    for (size_t y = 0; y < size.height; y++)
        for (size_t x = 0; x < size.width; x++) {
            uint8_t rgb[3];
            read_rgb(swapchain, image, x * scale, y * scale, rgb);
            memcpy(bgrx + (y * size.width + x) * 4, (uint8_t[]){rgb[2], rgb[1], rgb[0], 255}, 4);
        }
    window_show(swapchain->surface->window, size, bgrx);
    free(bgrx);
}

void pixels_deliver(const Swapchain *swapchain, const Image *image)
{
    const bool is_watched = swapchain->surface->window == simulated->window;
    if (is_watched)
        sample(swapchain, image);
    if (is_watched && orders->capture && simulated->frames < CAPTURED_FRAMES)
        capture(swapchain, image);
    if (orders->on_screen)
        show(swapchain, image);
}
