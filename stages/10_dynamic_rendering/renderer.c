#include "renderer.h"

#include "record.h"
#include "transform.h"

static void create_per_format(Renderer *renderer)
{
    VkDevice device = renderer->device->handle;
    renderer->format = renderer->swapchain.format;
    renderer->pipeline = pipeline_create(device, renderer->swapchain.format);
}

static void destroy_per_format(const Renderer *renderer)
{
    VkDevice device = renderer->device->handle;
    pipeline_destroy(device, &renderer->pipeline);
}

static void create_per_image(Renderer *renderer)
{
    VkDevice device = renderer->device->handle;
    const Swapchain *swapchain = &renderer->swapchain;
    renderer->drawn = present_semaphores_create(device, swapchain->image_count);
}

static void destroy_per_image(const Renderer *renderer)
{
    VkDevice device = renderer->device->handle;
    present_semaphores_destroy(device, &renderer->drawn);
}

// Without a swapchain there is nothing per image, and nothing in flight.
static void release_images(const Renderer *renderer)
{
    if (!renderer->swapchain.handle)
        return;
    VK_CHECK(vkDeviceWaitIdle(renderer->device->handle)); // the last frames may still be in flight
    destroy_per_image(renderer);
}

Renderer renderer_create(const Device *device)
{
    Renderer renderer = {.device = device, .timeline = timeline_create(device->handle)};
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++)
        renderer.frames[i] = frame_create(device);
    return renderer;
}

void renderer_destroy(const Renderer *renderer)
{
    VkDevice device = renderer->device->handle;
    release_images(renderer);
    destroy_per_format(renderer);
    swapchain_destroy(device, &renderer->swapchain);
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++)
        frame_destroy(device, &renderer->frames[i]);
    timeline_destroy(device, renderer->timeline);
}

void renderer_replace_surface(Renderer *renderer, Surface *surface)
{
    // A swapchain has to go before its surface does, and cannot be handed on to another.
    const Device *device = renderer->device;
    release_images(renderer);
    swapchain_destroy(device->handle, &renderer->swapchain);
    renderer->swapchain = (Swapchain){0};

    surface_destroy(surface);
    *surface = surface_create(surface->instance, surface->window);
    if (!surface_accepts(surface, device->gpu, device->families.present))
        FATAL("this GPU can no longer present to the window. Run again to pick another.");
}

VkResult renderer_rebuild(Renderer *renderer, const Surface *surface, const Options *options)
{
    release_images(renderer);
    const VkResult result =
        swapchain_replace(renderer->device, surface, options, &renderer->swapchain);
    if (result < 0)
        return result;

    // A pipeline is slow to make and does not depend on the size, so it is kept if it can be.
    if (renderer->format != renderer->swapchain.format) {
        destroy_per_format(renderer); // harmless the first time: VK_NULL_HANDLE may be destroyed
        create_per_format(renderer);
    }
    create_per_image(renderer); // their number may have changed as well
    return VK_SUCCESS;
}

static void record_frame(const Renderer *renderer, VkCommandBuffer commands, uint32_t image,
                         float angle)
{
    record_begin(commands, &renderer->swapchain, image);
    transform_push(commands, renderer->pipeline.layout, renderer->swapchain.extent, angle);
    pipeline_draw(commands, &renderer->pipeline, renderer->swapchain.extent);
    record_end(commands, &renderer->swapchain, image);
}

VkResult renderer_draw(Renderer *renderer, float angle)
{
    const Device *device = renderer->device;
    Frame *frame = &renderer->frames[renderer->frames_drawn % FRAMES_IN_FLIGHT];
    VkSwapchainKHR swapchain = renderer->swapchain.handle;

    // VK_SUBOPTIMAL_KHR is a success: the image is ours and its semaphore will be signalled.
    uint32_t image;
    const VkResult acquired =
        frame_acquire(device->handle, frame, renderer->timeline, swapchain, &image);
    if (acquired < 0)
        return acquired;

    VkSemaphore drawn = renderer->drawn.handles[image];
    record_frame(renderer, frame->commands, image, angle);
    frame->finished_at = renderer->frames_drawn + 1;
    frame_submit(device, frame, renderer->timeline, drawn);
    const VkResult presented = present_image(device->present_queue, swapchain, image, drawn);
    renderer->frames_drawn++;
    return presented == VK_SUCCESS ? acquired : presented;
}
