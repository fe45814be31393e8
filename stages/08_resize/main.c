// Stage 08: the triangle in a window that can be resized, minimised or lost.
#include "device.h"
#include "instance.h"
#include "renderer.h"
#include "resize.h"
#include "window.h"

static bool keep_going(GLFWwindow *window, const Renderer *renderer, const Options *options)
{
    const bool enough = options->frames != 0 && renderer->frames_drawn >= options->frames;
    return !enough && !glfwWindowShouldClose(window);
}

// Rebuilds whatever no longer fits the window. False means that nothing can be drawn just now.
static bool catch_up(Resize *resize, Surface *surface, Renderer *renderer, const Options *options)
{
    // On X11 an iconified window looks the same to Vulkan, so only GLFW can tell.
    const WindowState window = window_state();
    if (window.iconified)
        return false;
    if (!resize_is_due(resize, window.pixels))
        return true;
    if (resize->news == VK_ERROR_SURFACE_LOST_KHR)
        renderer_replace_surface(renderer, surface);
    resize_note_rebuild(resize, window.pixels, renderer_rebuild(renderer, surface, options));
    return resize->news == VK_SUCCESS;
}

static void draw_until_closed(Surface *surface, Renderer *renderer, const Options *options)
{
    GLFWwindow *window = surface->window;
    Resize resize = {.news = VK_ERROR_OUT_OF_DATE_KHR}; // there is no swapchain yet
    while (keep_going(window, renderer, options)) {
        if (!catch_up(&resize, surface, renderer, options)) {
            glfwWaitEventsTimeout(0.1); // the driver may recover without any event
            continue;
        }
        resize_note_frame(&resize, renderer_draw(renderer));

        const bool idle = options->on_demand && !resize_is_asked_for(&resize);
        if (idle && keep_going(window, renderer, options))
            glfwWaitEvents();
        else
            glfwPollEvents();
    }
}

int main(int argc, char **argv)
{
    const Options options = options_parse(argc, argv);
    GLFWwindow *window = window_create("08_resize", &options);
    const Instance instance = instance_create(VK_API_VERSION_1_0, &options);
    Surface surface = surface_create(instance.handle, window);
    const Gpu gpu = gpu_pick(&surface, &options);
    const Device device = device_create(&gpu);
    Renderer renderer = renderer_create(&device);

    draw_until_closed(&surface, &renderer, &options);

    // In reverse order. The window goes last: on Wayland, drivers use it to the very end.
    renderer_destroy(&renderer);
    device_destroy(&device);
    surface_destroy(&surface);
    instance_destroy(&instance);
    window_destroy(window);
    return log_exit_status();
}
