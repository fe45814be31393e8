// The renderer: the swapchain and everything that is built on it.
#pragma once

#include "frame.h"
#include "pipeline.h"
#include "present.h"
#include "swapchain.h"

typedef struct {
    const Device *device;
    Swapchain swapchain;

    // Made for the swapchain's format.
    VkFormat format;
    Pipeline pipeline;

    // One of each per swapchain image.
    PresentSemaphores drawn;

    // Used in turn, whichever image comes next.
    Frame frames[FRAMES_IN_FLIGHT];
    uint64_t frames_drawn;
    VkSemaphore timeline;
} Renderer;

// A new renderer has no swapchain. The first is made like every later one, by renderer_rebuild.
Renderer renderer_create(const Device *device);
void renderer_destroy(const Renderer *renderer);

// Drops the swapchain and gives the window a new surface. Rebuild afterwards.
void renderer_replace_surface(Renderer *renderer, Surface *surface);

// Returns what swapchain_replace does. Draw only after VK_SUCCESS.
VkResult renderer_rebuild(Renderer *renderer, const Surface *surface, const Options *options);

// Draws and presents one frame. Anything but VK_SUCCESS is news about the window.
VkResult renderer_draw(Renderer *renderer, float angle);
