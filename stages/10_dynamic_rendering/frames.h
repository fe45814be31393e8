// Frames in flight: the CPU records one while the GPU is still drawing the one before.
#pragma once

#include "swapchain.h"

#define FRAMES_IN_FLIGHT 2

// Each frame in flight has a slot in these arrays. The slots are used in turn.
typedef struct {
    VkCommandPool pool;
    VkCommandBuffer commands[FRAMES_IN_FLIGHT];
    VkSemaphore acquired[FRAMES_IN_FLIGHT]; // the GPU waits: the display has let go of the image
    uint64_t finished_at[FRAMES_IN_FLIGHT]; // the CPU waits for the timeline to reach this

    // A semaphore that holds a number, which only rises: how many submits the GPU has finished.
    VkSemaphore timeline;
    uint64_t submits; // how many the CPU has made

    uint64_t shown; // how many frames have been presented; it also picks the next slot
} Frames;

// The one frame that is being recorded. It owns nothing.
typedef struct {
    uint32_t slot;            // its index in the arrays of Frames
    uint32_t image;           // its index in the arrays of Swapchain
    VkCommandBuffer commands; // its slot's
} Frame;

Frames frames_create(const Device *device);
void frames_destroy(VkDevice device, const Frames *frames);

// Waits for a slot, acquires an image and starts recording. Returns the acquire's result. If that
// is negative the window has changed: there is no frame, and frame_end must not be called.
VkResult frame_begin(const Device *device, const Frames *frames, const Swapchain *swapchain,
                     Frame *frame);

// Submits what was recorded, and presents it. Returns the present's result, which is negative if
// the window has changed.
VkResult frame_end(const Device *device, Frames *frames, const Swapchain *swapchain,
                   const Frame *frame);
