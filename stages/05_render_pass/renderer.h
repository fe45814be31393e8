// The renderer: the swapchain and everything that is built on it.
#pragma once

#include "framebuffers.h"
#include "render_pass.h"
#include "swapchain.h"

typedef struct {
    const Device *device;
    Swapchain swapchain;

    // Made for the swapchain's format.
    VkRenderPass render_pass;

    // One of each per swapchain image.
    Framebuffers framebuffers;
} Renderer;

Renderer renderer_create(const Device *device, const Surface *surface, const Options *options);
void renderer_destroy(const Renderer *renderer);
