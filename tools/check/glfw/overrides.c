// The window system's half of a simulated driver. X11 has no window of 0x0 and none with scaled
// pixels, so these functions are preloaded in front of GLFW's, to say what Windows and macOS do.
//
// As on Windows, a window is minimised or restored only while the program processes events, so
// GLFW's size, its callback and the driver's extent all change at once. They also note a window
// that is asked for with OpenGL, which GLFW explains only in the words of whatever then goes wrong.
#include "../shared/hooks.h"
#include "../shared/table.h"
#include "../shared/trace.h"
#include "clock.h"
#include "common.h"
#include "library.h"

typedef struct {
    GLFWwindow *handle;
    GLFWframebuffersizefun on_pixels; // the program's callback
} Window;

static void *windows;
static GLFWwindow *first_window; // the one that can be minimised
static bool first_is_flat;       // its size is 0x0
static bool started;
static bool has_error_callback;
static int client_api; // as hinted since GLFW was started

static int scale_of(const GLFWwindow *window)
{
    const Shared *shared = link_open();
    if (window == first_window && first_is_flat)
        return 0;
    return shared && shared->orders.driver.double_pixels ? 2 : 1;
}

static void multiply(int *width, int *height, int scale)
{
    if (width)
        *width *= scale;
    if (height)
        *height *= scale;
}

EXPORTED void glfwGetFramebufferSize(GLFWwindow *window, int *width, int *height)
{
    REAL(glfwGetFramebufferSize)(window, width, height);
    multiply(width, height, scale_of(window));
}

EXPORTED void glfwGetWindowSize(GLFWwindow *window, int *width, int *height)
{
    REAL(glfwGetWindowSize)(window, width, height);
    multiply(width, height, scale_of(window) > 0);
}

static void tell_pixels(GLFWwindow *handle, int width, int height)
{
    const Window *window = table_find(&windows, handle);
    multiply(&width, &height, scale_of(handle));
    if (window && window->on_pixels)
        window->on_pixels(handle, width, height);
}

EXPORTED GLFWframebuffersizefun glfwSetFramebufferSizeCallback(GLFWwindow *window,
                                                               GLFWframebuffersizefun callback)
{
    Window *ours = table_find(&windows, window);
    if (!ours)
        return REAL(glfwSetFramebufferSizeCallback)(window, callback);
    const GLFWframebuffersizefun before = ours->on_pixels;
    ours->on_pixels = callback;
    return before;
}

EXPORTED GLFWerrorfun glfwSetErrorCallback(GLFWerrorfun callback)
{
    has_error_callback = callback != NULL;
    return REAL(glfwSetErrorCallback)(callback);
}

EXPORTED int glfwGetError(const char **description)
{
    Shared *shared = link_open();
    if (shared)
        shared->simulated.glfw_error_unheard = false;
    return REAL(glfwGetError)(description);
}

EXPORTED int glfwInit(void)
{
    client_api = started ? client_api : GLFW_OPENGL_API;
    started = REAL(glfwInit)();
    Shared *shared = link_open();
    if (shared)
        shared->simulated.glfw_error_unheard = !started && !has_error_callback;
    return started;
}

EXPORTED void glfwDefaultWindowHints(void)
{
    client_api = GLFW_OPENGL_API;
    REAL(glfwDefaultWindowHints)();
}

EXPORTED void glfwWindowHint(int hint, int value)
{
    client_api = hint == GLFW_CLIENT_API ? value : client_api;
    REAL(glfwWindowHint)(hint, value);
}

EXPORTED GLFWwindow *glfwCreateWindow(int width, int height, const char *title,
                                      GLFWmonitor *monitor, GLFWwindow *share)
{
    Shared *shared = link_open();
    if (shared) {
        shared->simulated.asked_for_window = stack_here(NULL);
        shared->simulated.wanted_opengl = started && client_api != GLFW_NO_API;
        shared->simulated.glfw_used_unstarted = !started;
        if (shared->orders.driver.no_window)
            return NULL;
    }
    GLFWwindow *window = REAL(glfwCreateWindow)(width, height, title, monitor, share);
    if (!window || !shared)
        return window;
    table_add(&windows, window, sizeof(Window));
    REAL(glfwSetFramebufferSizeCallback)(window, tell_pixels);
    first_window = first_window ? first_window : window;
    shared->simulated.glfw_is_overridden = true;
    return window;
}

EXPORTED void glfwSetWindowShouldClose(GLFWwindow *window, int value)
{
    Shared *shared = link_open();
    if (shared)
        shared->simulated.asked_to_close = value;
    REAL(glfwSetWindowShouldClose)(window, value);
}

EXPORTED void glfwDestroyWindow(GLFWwindow *window)
{
    first_window = window == first_window ? NULL : first_window;
    table_remove(&windows, window);
    REAL(glfwDestroyWindow)(window);
}

EXPORTED void glfwTerminate(void)
{
    first_window = NULL;
    started = false;
    REAL(glfwTerminate)();
}

static void tell_size(GLFWwindow *window)
{
    int width, height;
    REAL(glfwGetFramebufferSize)(window, &width, &height);
    tell_pixels(window, width, height);

    // The only way to learn a callback is to replace it.
    const GLFWwindowsizefun on_size = REAL(glfwSetWindowSizeCallback)(window, NULL);
    REAL(glfwSetWindowSizeCallback)(window, on_size);
    glfwGetWindowSize(window, &width, &height);
    if (on_size)
        on_size(window, width, height);
}

static bool is_flat_now(Shared *shared)
{
    const Orders *orders = &shared->orders;
    if (orders->driver.trouble == NO_AREA)
        return orders->short_lag && shared->simulated.no_area && !orders->area_restored;
    shared->simulated.minimised = orders->driver.no_area_when_iconified &&
                                  REAL(glfwGetWindowAttrib)(first_window, GLFW_ICONIFIED);
    return shared->simulated.minimised;
}

static void follow_iconification(void)
{
    if (!first_window || is_flat_now(link_open()) == first_is_flat)
        return;
    first_is_flat = !first_is_flat;
    REAL(glfwPollEvents)(); // the event that says so may not have been read yet
    if (first_window)
        tell_size(first_window);
    notify_command();
}

EXPORTED void glfwPollEvents(void)
{
    REAL(glfwPollEvents)();
    follow_iconification();
}

EXPORTED void glfwWaitEvents(void)
{
    Shared *shared = link_open();
    if (shared && shared->simulated.frames > 0)
        shared->simulated.event_waits++;
    clock_note_sleep();
    REAL(glfwWaitEvents)();
    follow_iconification();
}

EXPORTED void glfwWaitEventsTimeout(double timeout)
{
    Shared *shared = link_open();
    if (shared && timeout >= 0 && timeout < UINT32_MAX / 1000)
        shared->simulated.sleep_milliseconds = (unsigned)(timeout * 1000);
    clock_note_timed_wait(timeout);
    REAL(glfwWaitEventsTimeout)(timeout);
    follow_iconification();
}
