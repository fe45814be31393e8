// A frame in flight: the CPU records one while the GPU is still drawing the one before.
#pragma once

#include "device.h"

#define FRAMES_IN_FLIGHT 2

typedef struct {
    VkCommandPool pool;
    VkCommandBuffer commands;
    VkSemaphore image_acquired; // the GPU waits for this: the display has let go of the image
    VkFence finished;           // the CPU waits for this: the GPU is done with this frame
} Frame;

Frame frame_create(const Device *device);
void frame_destroy(VkDevice device, const Frame *frame);

// Waits until the frame is free, then asks for an image. A negative result means there is none.
VkResult frame_acquire(VkDevice device, const Frame *frame, VkSwapchainKHR swapchain,
                       uint32_t *image);

// Sends the frame's commands to the GPU, which signals `drawn` when it has run them.
void frame_submit(const Device *device, const Frame *frame, VkSemaphore drawn);
