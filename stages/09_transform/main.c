// Stage 09: a matrix keeps the triangle's shape, and turns it.
#include "device.h"
#include "frames.h"
#include "instance.h"
#include "recreate.h"
#include "srgb.h"
#include "transform.h"
#include "window.h"

static void begin_pass(VkCommandBuffer commands, const Canvas *canvas, uint32_t image)
{
    const VkClearValue dark = srgb_clear_value(canvas->swapchain.format, 0.008f, 0.009f, 0.016f);
    const VkRenderPassBeginInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = canvas->render_pass,
        .framebuffer = canvas->framebuffers[image],
        .renderArea.extent = canvas->swapchain.extent,
        .clearValueCount = 1,
        .pClearValues = &dark,
    };
    vkCmdBeginRenderPass(commands, &info, VK_SUBPASS_CONTENTS_INLINE);
}

// A vkCmd call does nothing at once. It adds to a list that the GPU runs later.
static void record(VkCommandBuffer commands, uint32_t image, const void *context)
{
    const Canvas *canvas = context;
    begin_pass(commands, canvas, image);
    transform_push(commands, canvas->pipeline.layout, canvas->swapchain.extent);
    pipeline_draw(commands, &canvas->pipeline, canvas->swapchain.extent);
    vkCmdEndRenderPass(commands);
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
    GLFWwindow *window = window_create("09_transform", RESIZABLE, &options);
    const Instance instance = instance_create(VK_API_VERSION_1_0, &options);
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
    framebuffers_destroy(device.handle, canvas.framebuffers, canvas.swapchain.image_count);
    vkDestroyRenderPass(device.handle, canvas.render_pass, NULL);
    swapchain_destroy(device.handle, &canvas.swapchain);
    frames_destroy(device.handle, &frames);
    vkDestroyDevice(device.handle, NULL); // its queues go with it
    vkDestroySurfaceKHR(instance.handle, canvas.surface, NULL);
    instance_destroy(&instance);
    window_destroy(window);
    return log_exit_status();
}
