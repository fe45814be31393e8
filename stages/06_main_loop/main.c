// Stage 06: the main loop, which clears the window every frame.
#include "device.h"
#include "instance.h"
#include "renderer.h"
#include "window.h"

static bool keep_going(GLFWwindow *window, const Renderer *renderer, const Options *options)
{
    const bool enough = options->frames != 0 && renderer->frames_drawn >= options->frames;
    return !enough && !glfwWindowShouldClose(window);
}

static void draw_until_closed(GLFWwindow *window, Renderer *renderer, const Options *options)
{
    while (keep_going(window, renderer, options)) {
        const VkResult result = renderer_draw(renderer);
        if (result < 0) {
            log_info("The window changed (%s). Stage 08 deals with this.", result_name(result));
            return;
        }
        if (options->on_demand && keep_going(window, renderer, options))
            glfwWaitEvents();
        else
            glfwPollEvents();
    }
}

int main(int argc, char **argv)
{
    const Options options = options_parse(argc, argv);
    GLFWwindow *window = window_create("06_main_loop", &options);
    const Instance instance = instance_create(VK_API_VERSION_1_0, &options);
    Surface surface = surface_create(instance.handle, window);
    const Gpu gpu = gpu_pick(&surface, &options);
    const Device device = device_create(&gpu);
    Renderer renderer = renderer_create(&device, &surface, &options);

    draw_until_closed(window, &renderer, &options);

    // In reverse order. The window goes last: on Wayland, drivers use it to the very end.
    renderer_destroy(&renderer);
    device_destroy(&device);
    surface_destroy(&surface);
    instance_destroy(&instance);
    window_destroy(window);
    return log_exit_status();
}
