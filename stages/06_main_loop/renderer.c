#include "renderer.h"

#include "record.h"

static void create_per_format(Renderer *renderer)
{
    VkDevice device = renderer->device->handle;
    renderer->render_pass = render_pass_create(device, renderer->swapchain.format);
}

static void destroy_per_format(const Renderer *renderer)
{
    VkDevice device = renderer->device->handle;
    render_pass_destroy(device, renderer->render_pass);
}

static void create_per_image(Renderer *renderer)
{
    VkDevice device = renderer->device->handle;
    const Swapchain *swapchain = &renderer->swapchain;
    renderer->framebuffers = framebuffers_create(device, renderer->render_pass, swapchain);
    renderer->drawn = present_semaphores_create(device, swapchain->image_count);
}

static void destroy_per_image(const Renderer *renderer)
{
    VkDevice device = renderer->device->handle;
    present_semaphores_destroy(device, &renderer->drawn);
    framebuffers_destroy(device, &renderer->framebuffers);
}

Renderer renderer_create(const Device *device, const Surface *surface, const Options *options)
{
    Renderer renderer = {.device = device};
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++)
        renderer.frames[i] = frame_create(device);
    renderer.swapchain = swapchain_create(device, surface, options);
    create_per_format(&renderer);
    create_per_image(&renderer);
    log_info("Framebuffers: %u, one per image", renderer.framebuffers.count);
    return renderer;
}

void renderer_destroy(const Renderer *renderer)
{
    VkDevice device = renderer->device->handle;
    VK_CHECK(vkDeviceWaitIdle(device)); // the last frames may still be in flight
    destroy_per_image(renderer);
    destroy_per_format(renderer);
    swapchain_destroy(device, &renderer->swapchain);
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++)
        frame_destroy(device, &renderer->frames[i]);
}

static void record_frame(const Renderer *renderer, VkCommandBuffer commands, uint32_t image)
{
    VkFramebuffer framebuffer = renderer->framebuffers.handles[image];
    record_begin(commands, renderer->render_pass, framebuffer, &renderer->swapchain);
    record_end(commands);
}

VkResult renderer_draw(Renderer *renderer)
{
    const Device *device = renderer->device;
    const Frame *frame = &renderer->frames[renderer->frames_drawn % FRAMES_IN_FLIGHT];
    VkSwapchainKHR swapchain = renderer->swapchain.handle;

    // VK_SUBOPTIMAL_KHR is a success: the image is ours and its semaphore will be signalled.
    uint32_t image;
    const VkResult acquired = frame_acquire(device->handle, frame, swapchain, &image);
    if (acquired < 0)
        return acquired;

    VkSemaphore drawn = renderer->drawn.handles[image];
    record_frame(renderer, frame->commands, image);
    frame_submit(device, frame, drawn);
    const VkResult presented = present_image(device->present_queue, swapchain, image, drawn);
    renderer->frames_drawn++;
    return presented == VK_SUCCESS ? acquired : presented;
}
