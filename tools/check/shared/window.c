#include "window.h"

#include <stdlib.h>
#include <xcb/xcb.h>

#define ROWS_PER_REQUEST 64

static xcb_connection_t *connection(void)
{
    static xcb_connection_t *x;
    if (!x)
        x = xcb_connect(NULL, NULL);
    return x;
}

bool window_size(uint32_t window, VkExtent2D *size)
{
    xcb_connection_t *x = connection();
    xcb_get_geometry_reply_t *geometry =
        xcb_get_geometry_reply(x, xcb_get_geometry(x, window), NULL);
    if (!geometry)
        return false;
    *size = (VkExtent2D){geometry->width, geometry->height};
    free(geometry);
    return true;
}

void window_resize(uint32_t window, VkExtent2D size)
{
    const uint32_t values[] = {size.width, size.height};
    xcb_configure_window(connection(), window, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT,
                         values);

    // After one round trip the server has done it, and after two it has sent the program the event.
    window_size(window, &size);
    window_size(window, &size);
}

void window_show(uint32_t window, VkExtent2D size, const uint8_t *bgrx)
{
    xcb_connection_t *x = connection();
    xcb_get_geometry_reply_t *geometry =
        xcb_get_geometry_reply(x, xcb_get_geometry(x, window), NULL);
    if (!geometry)
        return;
    const xcb_gcontext_t context = xcb_generate_id(x);
    xcb_create_gc(x, context, window, 0, NULL);
    for (uint32_t y = 0; y < size.height; y += ROWS_PER_REQUEST) {
        const uint32_t rows =
            size.height - y < ROWS_PER_REQUEST ? size.height - y : ROWS_PER_REQUEST;
        xcb_put_image(x, XCB_IMAGE_FORMAT_Z_PIXMAP, window, context, (uint16_t)size.width,
                      (uint16_t)rows, 0, (int16_t)y, 0, geometry->depth, rows * size.width * 4,
                      bgrx + (size_t)y * size.width * 4);
    }
    xcb_free_gc(x, context);
    xcb_flush(x);
    free(geometry);
}
