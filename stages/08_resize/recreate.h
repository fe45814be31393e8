// Recreation: keeping what hangs on the window in step with it.
#pragma once

#include "frames.h"
#include "pipeline.h"
#include "render_pass.h"

// What a frame is drawn on, and with.
typedef struct {
    VkInstance instance; // these two are borrowed, to make a new surface with
    GLFWwindow *window;

    VkSurfaceKHR surface; // replaced when it is lost
    Swapchain swapchain;  // replaced when it is stale; all zeros while there is none
    VkFramebuffer *framebuffers;

    VkFormat format; // the two below are replaced when this changes
    VkRenderPass render_pass;
    Pipeline pipeline;

    bool stale, iconified;
    VkResult news; // the result of the last try at a frame
    int failures;  // how many tries in a row have failed
} Canvas;

// Listens to the window, which keeps a pointer to `canvas`.
void recreate_watch(Canvas *canvas);

// Draw only after VK_SUCCESS. VK_NOT_READY means that the window is minimised.
VkResult recreate_if_stale(Canvas *canvas, const Device *device, Frames *frames,
                           const Options *options);

// Takes the result of each try at a frame, and decides whether the swapchain is stale.
void recreate_note(Canvas *canvas, VkResult news);
