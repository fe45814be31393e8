// Stage 10: the same picture, drawn the Vulkan 1.3 way.
#include "device.h"
#include "frames.h"
#include "instance.h"
#include "recreate.h"
#include "rendering.h"
#include "transform.h"
#include "window.h"

// A vkCmd call does nothing at once. It adds to a list that the GPU runs later.
static void record(VkCommandBuffer commands, uint32_t image, const void *context)
{
    const Canvas *canvas = context;
    rendering_begin(commands, &canvas->swapchain, image);
    transform_push(commands, canvas->pipeline.layout, canvas->swapchain.extent);
    pipeline_draw(commands, &canvas->pipeline, canvas->swapchain.extent);
    rendering_end(commands, &canvas->swapchain, image);
}

static bool keep_going(GLFWwindow *window, const Frames *frames, const Options *options)
{
    const bool enough = options->frames != 0 && frames->shown >= options->frames;
    return !enough && !glfwWindowShouldClose(window);
}

static void draw_until_closed(GLFWwindow *window, const Device *device, Canvas *canvas,
                              Frames *frames, const Options *options)
{
    while (keep_going(window, frames, options)) {
        VkResult news = recreate_if_stale(canvas, device, frames, options);
        if (news == VK_SUCCESS)
            news = frames_draw(device, frames, canvas->swapchain.handle, record, canvas);
        recreate_note(canvas, news);

        if (canvas->stale)
            glfwWaitEventsTimeout(0.1); // the driver may recover without any event
        else if (options->on_demand && !transform_is_turning() &&
                 keep_going(window, frames, options))
            glfwWaitEvents();
        else
            glfwPollEvents();
    }
}

int main(int argc, char **argv)
{
    const Options options = options_parse(argc, argv);
    GLFWwindow *window = window_create("10_dynamic_rendering", RESIZABLE, &options);
    const Instance instance = instance_create(VK_API_VERSION_1_3, &options);
    VkSurfaceKHR surface; // the window as Vulkan sees it
    VK_CHECK(glfwCreateWindowSurface(instance.handle, window, NULL, &surface));
    const Device device = device_create(instance.handle, surface, &options);
    Frames frames = frames_create(&device);

    Canvas canvas = {.instance = instance.handle, .window = window, .surface = surface};
    recreate_watch(&canvas);
    transform_listen(window, options.spin);
    draw_until_closed(window, &device, &canvas, &frames, &options);
    VK_CHECK(vkDeviceWaitIdle(device.handle)); // the last frames may still be in flight

    // In reverse order. The window goes last: on Wayland, drivers use it to the very end.
    pipeline_destroy(device.handle, &canvas.pipeline);
    swapchain_destroy(device.handle, &canvas.swapchain);
    frames_destroy(device.handle, &frames);
    vkDestroyDevice(device.handle, NULL); // its queues go with it
    vkDestroySurfaceKHR(instance.handle, canvas.surface, NULL);
    instance_destroy(&instance);
    window_destroy(window);
    return log_exit_status();
}
