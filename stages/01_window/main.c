// Stage 01: a window that stays open until it is closed.
#include "window.h"

static void wait_until_closed(GLFWwindow *window)
{
    log_info("Nothing is drawn yet, so Wayland shows no window. Ctrl-C here ends the program.");

    // glfwWaitEvents sleeps until something happens, then runs the callbacks.
    while (!glfwWindowShouldClose(window))
        glfwWaitEvents();
}

int main(int argc, char **argv)
{
    const Options options = options_parse(argc, argv);
    GLFWwindow *window = window_create("01_window", FIXED_SIZE, &options);

    if (options.frames == 0)
        wait_until_closed(window);

    window_destroy(window);
    return EXIT_SUCCESS;
}
