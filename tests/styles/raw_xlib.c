// Never calls GLFW. It opens two windows with Xlib and shows both with one vkQueuePresentKHR. It
// never asks X for a size, because an Xlib surface's currentExtent is always the window's size.
// Closing either window ends the program.
#include "base.h"

#include <X11/Xlib.h>
#include <poll.h>
#include <vulkan/vulkan_xlib.h>

enum { WINDOWS = 2 };

// A constant stands in for the window's size, so only currentExtent can give the right one.
static const VkExtent2D unknown_size = {1, 1};
static const Style style = {.build = chain_add_present_pass};

static Display *display;
static Atom protocols, delete_window;
static Window windows[WINDOWS];
static Chain chains[WINDOWS];

static VkSurfaceKHR open_window(int i)
{
    windows[i] = XCreateSimpleWindow(display, DefaultRootWindow(display), i * (WINDOW_WIDTH + 10),
                                     0, WINDOW_WIDTH, WINDOW_HEIGHT, 0, 0, 0);
    XStoreName(display, windows[i], i == 0 ? "raw_xlib" : "raw_xlib, second window");
    XSelectInput(display, windows[i], StructureNotifyMask);
    XSetWMProtocols(display, windows[i], &delete_window, 1);
    XMapWindow(display, windows[i]);
    XSync(display, False);
    VkXlibSurfaceCreateInfoKHR info = {.sType = VK_STRUCTURE_TYPE_XLIB_SURFACE_CREATE_INFO_KHR,
                                       .dpy = display,
                                       .window = windows[i]};
    VkSurfaceKHR surface;
    CHECK(vkCreateXlibSurfaceKHR(app.instance, &info, NULL, &surface));
    return surface;
}

// False once a window has been asked to close.
static bool pump_events(void)
{
    while (XPending(display)) {
        XEvent event;
        XNextEvent(display, &event);
        if (event.type == ClientMessage && event.xclient.message_type == protocols &&
            (Atom)event.xclient.data.l[0] == delete_window)
            return false;
        for (int i = 0; i < WINDOWS; i++)
            if (event.type == ConfigureNotify && event.xconfigure.window == windows[i])
                chains[i].stale |= (uint32_t)event.xconfigure.width != chains[i].extent.width ||
                                   (uint32_t)event.xconfigure.height != chains[i].extent.height;
    }
    return true;
}

// A window that gives no image sits this frame out. False if neither has an area.
static bool draw(void)
{
    bool ready[WINDOWS], any_ready = false;
    for (int i = 0; i < WINDOWS; i++) {
        ready[i] = chain_update(&chains[i], unknown_size, &style);
        any_ready |= ready[i];
    }
    Chain *drawn[WINDOWS];
    VkSwapchainKHR swapchains[WINDOWS];
    VkSemaphore waits[WINDOWS];
    uint32_t indices[WINDOWS], count = 0;
    for (int i = 0; i < WINDOWS; i++) {
        Frame *frame = frame_next();
        if (!ready[i] || !chain_acquire(&chains[i], frame->acquired, &indices[count]))
            continue;
        drawn[count] = &chains[i];
        swapchains[count] = chains[i].handle;
        waits[count] = chains[i].images[indices[count]].drawn;
        draw_pyramid(commands_begin(frame->commands), &chains[i], indices[count]);
        frame_submit(frame, VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT, waits[count]);
        count++;
    }
    if (!count)
        return any_ready;

    VkResult results[WINDOWS] = {VK_SUCCESS};
    VkPresentInfoKHR present = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = count,
        .pWaitSemaphores = waits,
        .swapchainCount = count,
        .pSwapchains = swapchains,
        .pImageIndices = indices,
        .pResults = results,
    };
    // The call returns the worst of the results, and only the list says whose that is.
    VkResult worst = vkQueuePresentKHR(app.present.handle, &present);
    if (worst != VK_ERROR_OUT_OF_DATE_KHR)
        check(worst, "vkQueuePresentKHR");
    for (uint32_t i = 0; i < count; i++)
        chain_note_present(drawn[i], results[i]);
    return true;
}

int main(void)
{
    // The driver may use the connection from threads of its own.
    XInitThreads();
    display = XOpenDisplay(NULL);
    if (!display)
        fail("cannot open a display");
    protocols = XInternAtom(display, "WM_PROTOCOLS", False);
    delete_window = XInternAtom(display, "WM_DELETE_WINDOW", False);
    const char *extensions[] = {VK_KHR_SURFACE_EXTENSION_NAME, VK_KHR_XLIB_SURFACE_EXTENSION_NAME};
    instance_open(&(Needs){.name = "raw_xlib"}, extensions, COUNT(extensions));
    VkSurfaceKHR surfaces[WINDOWS];
    for (int i = 0; i < WINDOWS; i++)
        chains[i].surface = surfaces[i] = open_window(i);
    device_open(surfaces, WINDOWS);

    while (pump_events())
        if (!draw())
            poll(&(struct pollfd){.fd = ConnectionNumber(display), .events = POLLIN}, 1,
                 MINIMISED_NAP_MS);

    for (int i = 0; i < WINDOWS; i++)
        chain_finish(&chains[i], &style);
    frames_destroy();
    vkDestroyDevice(app.device, NULL);
    for (int i = 0; i < WINDOWS; i++)
        vkDestroySurfaceKHR(app.instance, surfaces[i], NULL);
    vkDestroyInstance(app.instance, NULL);
    for (int i = 0; i < WINDOWS; i++)
        XDestroyWindow(display, windows[i]);
    XCloseDisplay(display);
    return 0;
}
