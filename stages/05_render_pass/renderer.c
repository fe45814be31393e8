#include "renderer.h"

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
}

static void destroy_per_image(const Renderer *renderer)
{
    VkDevice device = renderer->device->handle;
    framebuffers_destroy(device, &renderer->framebuffers);
}

Renderer renderer_create(const Device *device, const Surface *surface, const Options *options)
{
    Renderer renderer = {.device = device};
    renderer.swapchain = swapchain_create(device, surface, options);
    create_per_format(&renderer);
    create_per_image(&renderer);
    log_info("Framebuffers: %u, one per image", renderer.framebuffers.count);
    return renderer;
}

void renderer_destroy(const Renderer *renderer)
{
    VkDevice device = renderer->device->handle;
    destroy_per_image(renderer);
    destroy_per_format(renderer);
    swapchain_destroy(device, &renderer->swapchain);
}
