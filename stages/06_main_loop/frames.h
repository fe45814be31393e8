// Frames in flight: the CPU records one while the GPU is still drawing the one before.
#pragma once

#include "device.h"

#define FRAMES_IN_FLIGHT 2

typedef struct {
    VkCommandPool pool;
    VkCommandBuffer commands[FRAMES_IN_FLIGHT];
    VkSemaphore acquired[FRAMES_IN_FLIGHT]; // the GPU waits: the display has let go of the image
    VkFence finished[FRAMES_IN_FLIGHT];     // the CPU waits: the GPU is done with this frame

    // The display waits: the image is drawn. One per image, not one per frame in flight. No fence
    // tells when a present has finished with its semaphore; the only sign is that the same image
    // is acquired again.
    VkSemaphore *drawn;
    uint32_t image_count;

    uint64_t shown; // how many frames have been presented
} Frames;

// Records what a frame does to the image with that index. `context` is the caller's own.
typedef void Recorder(VkCommandBuffer commands, uint32_t image, const void *context);

Frames frames_create(const Device *device);
void frames_destroy(VkDevice device, Frames *frames);

// Gives `frames` one `drawn` semaphore per image, in place of any that it had.
void frames_set_image_count(VkDevice device, Frames *frames, uint32_t image_count);

// Draws and presents one frame. Anything but VK_SUCCESS is news about the window.
VkResult frames_draw(const Device *device, Frames *frames, VkSwapchainKHR swapchain,
                     Recorder *record, const void *context);
