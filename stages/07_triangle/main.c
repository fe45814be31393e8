// Stage 07: a pipeline, and with it the triangle.
#include "device.h"
#include "frames.h"
#include "instance.h"
#include "pipeline.h"
#include "render_pass.h"
#include "srgb.h"
#include "swapchain.h"
#include "window.h"

// What a frame is drawn on, and with.
typedef struct {
    Swapchain swapchain;
    VkFramebuffer *framebuffers;
    VkRenderPass render_pass;
    Pipeline pipeline;
} Canvas;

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

static VkResult draw_frame(const Device *device, Frames *frames, const Canvas *canvas)
{
    Frame frame;
    const VkResult begun = frame_begin(device, frames, &canvas->swapchain, &frame); // wait, acquire
    if (begun < 0)
        return begun;

    // A vkCmd call does nothing at once. It adds to a list that the GPU runs later.
    begin_pass(frame.commands, canvas, frame.image);
    pipeline_draw(frame.commands, &canvas->pipeline, canvas->swapchain.extent);
    vkCmdEndRenderPass(frame.commands);

    return frame_end(device, frames, &canvas->swapchain, &frame); // submit, present
}

static bool keep_going(GLFWwindow *window, const Frames *frames, const Options *options)
{
    const bool enough = options->frames != 0 && frames->shown >= options->frames;
    return !enough && !glfwWindowShouldClose(window);
}

static void draw_until_closed(GLFWwindow *window, const Device *device, Frames *frames,
                              const Canvas *canvas, const Options *options)
{
    while (keep_going(window, frames, options)) {
        const VkResult result = draw_frame(device, frames, canvas);
        if (result < 0) {
            log_info("The window changed (%s). Stage 08 deals with this.", result_name(result));
            return;
        }

        if (options->on_demand && keep_going(window, frames, options))
            glfwWaitEvents();
        else
            glfwPollEvents();
    }
}

int main(int argc, char **argv)
{
    const Options options = options_parse(argc, argv);
    GLFWwindow *window = window_create("07_triangle", FIXED_SIZE, &options);
    const Instance instance = instance_create(VK_API_VERSION_1_0, &options);
    VkSurfaceKHR surface; // the window as Vulkan sees it
    VK_CHECK(glfwCreateWindowSurface(instance.handle, window, NULL, &surface));
    const Device device = device_create(instance.handle, surface, &options);
    const Swapchain swapchain = swapchain_create(&device, surface, window, &options);
    VkRenderPass render_pass = render_pass_create(device.handle, swapchain.format);
    VkFramebuffer *framebuffers = framebuffers_create(device.handle, render_pass, &swapchain);
    log_info("Framebuffers: %u, one per image", swapchain.image_count);
    Frames frames = frames_create(&device);
    const Pipeline pipeline = pipeline_create(device.handle, render_pass, swapchain.format);

    const Canvas canvas = {swapchain, framebuffers, render_pass, pipeline};
    draw_until_closed(window, &device, &frames, &canvas, &options);
    VK_CHECK(vkDeviceWaitIdle(device.handle)); // the last frames may still be in flight

    // In reverse order. The window goes last: on Wayland, drivers use it to the very end.
    pipeline_destroy(device.handle, &pipeline);
    frames_destroy(device.handle, &frames);
    framebuffers_destroy(device.handle, framebuffers, swapchain.image_count);
    vkDestroyRenderPass(device.handle, render_pass, NULL);
    swapchain_destroy(device.handle, &swapchain);
    vkDestroyDevice(device.handle, NULL); // its queues go with it
    vkDestroySurfaceKHR(instance.handle, surface, NULL);
    instance_destroy(&instance);
    window_destroy(window);
    return log_exit_status();
}
