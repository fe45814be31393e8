// camera FILE.png PROGRAM [ARG...]: runs a stage on a private display, and saves its last picture.
// "make run" uses it where the Vulkan headers are too old for the checker.
#include "../command/pictures/png.h"
#include "../command/run/desktop.h"
#include "../command/setup/display.h"
#include "processes.h"
#include "text.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define PATIENCE_SECONDS 60
#define TURNS 3 // of the program's event loop, which draws between one and the next

// A window with no background is never painted, so it keeps what was on top of it.
static xcb_window_t create_capture_window(const Desktop *desktop)
{
    const xcb_screen_t *screen = xcb_setup_roots_iterator(xcb_get_setup(desktop->x)).data;
    const xcb_window_t capture = xcb_generate_id(desktop->x);
    xcb_create_window(desktop->x, XCB_COPY_FROM_PARENT, capture, desktop->root, 0, 0,
                      screen->width_in_pixels, screen->height_in_pixels, 0,
                      XCB_WINDOW_CLASS_INPUT_OUTPUT, XCB_COPY_FROM_PARENT, XCB_CW_OVERRIDE_REDIRECT,
                      (uint32_t[]){true});
    xcb_map_window(desktop->x, capture);
    return capture;
}

static VkExtent2D size_of(Desktop desktop, xcb_window_t window)
{
    desktop.window = window;
    return desktop_size(&desktop);
}

// Closes the window once it has drawn, and returns the program's wait status.
static int watch(Desktop *desktop, pid_t program, VkExtent2D *size)
{
    const double deadline = seconds_now() + PATIENCE_SECONDS;
    int status;
    for (unsigned asked = 0; waitpid(program, &status, WNOHANG) == 0; usleep(2000)) {
        if (seconds_now() > deadline)
            give_up("the program did not draw and close within %d seconds", PATIENCE_SECONDS);
        desktop_read_events(desktop);
        if (!desktop->window || desktop->pongs < asked)
            continue;
        if (asked == 0)
            *size = desktop_size(desktop);
        if (asked == TURNS)
            desktop_press_close(desktop);
        else
            desktop_ping(desktop);
        asked++;
    }
    return status;
}

// False if nothing was drawn.
static bool save_capture(const Desktop *desktop, xcb_window_t capture, VkExtent2D size,
                         const char *path)
{
    const VkExtent2D whole = size_of(*desktop, capture);
    const uint16_t width = (uint16_t)(size.width < whole.width ? size.width : whole.width);
    const uint16_t height = (uint16_t)(size.height < whole.height ? size.height : whole.height);
    const xcb_get_image_cookie_t cookie = xcb_get_image(desktop->x, XCB_IMAGE_FORMAT_Z_PIXMAP,
                                                        capture, 0, 0, width, height, UINT32_MAX);
    xcb_get_image_reply_t *image = xcb_get_image_reply(desktop->x, cookie, NULL);
    if (!image)
        give_up("lost its private display");

    // From blue, green, red and a spare byte, in place.
    uint8_t *bytes = xcb_get_image_data(image);
    bool drew = false;
    for (size_t i = 0; i < (size_t)width * height; i++) {
        const uint8_t blue = bytes[4 * i], green = bytes[4 * i + 1], red = bytes[4 * i + 2];
        bytes[3 * i] = red, bytes[3 * i + 1] = green, bytes[3 * i + 2] = blue;
        drew = drew || red || green || blue;
    }
    if (drew)
        png_save(path, width, height, bytes);
    free(image);
    return drew;
}

int main(int argc, char **argv)
{
    if (argc < 3)
        give_up("usage: camera FILE.png PROGRAM [ARG...]");
    Display display = display_start(false);
    display_await(&display);
    Desktop desktop = desktop_open(display.name);
    const xcb_window_t capture = create_capture_window(&desktop);
    size_of(desktop, capture); // waits until it is there

    const pid_t program = fork_tied(SIGKILL);
    if (program < 0)
        give_up("cannot start %s", argv[2]);
    if (program == 0) {
        setenv("DISPLAY", display.name, 1);
        execv(argv[2], argv + 2);
        give_up("cannot run %s", argv[2]);
    }
    VkExtent2D size = {0};
    const int status = watch(&desktop, program, &size);
    const bool succeeded = WIFEXITED(status) && WEXITSTATUS(status) == 0;
    if (!save_capture(&desktop, capture, size, argv[1]) && succeeded)
        puts("Nothing was drawn, so there is no picture to save.");
    desktop_close(&desktop);
    display_stop(&display);
    if (WIFSIGNALED(status))
        fprintf(stderr, "error: the program died of signal %d\n", WTERMSIG(status));
    return WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_FAILURE;
}
