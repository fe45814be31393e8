// The renderer: the swapchain and everything that is built on it.
#pragma once

#include "frame.h"
#include "framebuffers.h"
#include "pipeline.h"
#include "present.h"
#include "render_pass.h"
#include "swapchain.h"

typedef struct {
    const Device *device;
    Swapchain swapchain;

    // Made for the swapchain's format.
    VkRenderPass render_pass;
    Pipeline pipeline;

    // One of each per swapchain image.
    Framebuffers framebuffers;
    PresentSemaphores drawn;

    // Used in turn, whichever image comes next.
    Frame frames[FRAMES_IN_FLIGHT];
    uint64_t frames_drawn;
} Renderer;

Renderer renderer_create(const Device *device, const Surface *surface, const Options *options);
void renderer_destroy(const Renderer *renderer);

// Draws and presents one frame. Anything but VK_SUCCESS is news about the window.
VkResult renderer_draw(Renderer *renderer);
