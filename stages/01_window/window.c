#include "window.h"

static void on_glfw_error(int code, const char *description)
{
    log_warning("GLFW: %s (0x%X)", description, (unsigned)code);
}

static void start_glfw(void)
{
    // The callback goes in first, because glfwInit is the call most likely to need it.
    glfwSetErrorCallback(on_glfw_error);
    if (!glfwInit())
        FATAL("no display to open a window on.\n"
              "Run this on a desktop, or use xvfb-run. If DISPLAY is left over from an SSH link\n"
              "that has closed, reconnect or unset it.");
}

static GLFWwindow *open_window(const char *title, int width, int height)
{
    // Left to itself GLFW would attach OpenGL, and Vulkan could not use the window.
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    GLFWwindow *window = glfwCreateWindow(width, height, title, NULL, NULL);
    if (!window)
        FATAL("glfwCreateWindow failed. See GLFW's warning above, or try a smaller --size.");
    return window;
}

static void on_key(GLFWwindow *window, int key, int scancode, int action, int modifiers)
{
    (void)scancode;
    (void)modifiers;
    if (key == GLFW_KEY_ESCAPE && action == GLFW_PRESS)
        glfwSetWindowShouldClose(window, GLFW_TRUE);
}

GLFWwindow *window_create(const char *title, Sizing sizing, const Options *options)
{
    start_glfw();
    glfwWindowHint(GLFW_RESIZABLE, sizing == RESIZABLE);
#ifdef GLFW_SCALE_FRAMEBUFFER // from GLFW 3.4
    // A scaled desktop may give a window more pixels once it is open, and that is a resize too.
    glfwWindowHint(GLFW_SCALE_FRAMEBUFFER, sizing == RESIZABLE);
#endif
    GLFWwindow *window = open_window(title, options->width, options->height);
    glfwSetKeyCallback(window, on_key);
    log_note_window_size(window);
    log_info("Window: %dx%d. Esc closes it.", options->width, options->height);
    return window;
}

void window_destroy(GLFWwindow *window)
{
    glfwDestroyWindow(window);
    glfwTerminate();
}
