// Stage 02: a Vulkan instance, with validation watching.
#include "instance.h"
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
    GLFWwindow *window = window_create("02_instance", FIXED_SIZE, &options);
    const Instance instance = instance_create(VK_API_VERSION_1_0, &options);

    if (options.frames == 0)
        wait_until_closed(window);

    // In reverse order. The window goes last: on Wayland, drivers use it to the very end.
    instance_destroy(&instance);
    window_destroy(window);
    return log_exit_status();
}
