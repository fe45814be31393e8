// How the latest frames were synchronised, where that is by synchronization2 and a timeline.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <vulkan/vulkan.h>

typedef struct {
    VkPipelineStageFlags2 last_holds_back; // the destination of the change of layout for presenting
    VkImageLayout drawn_in, was_in; // as the rendering said, and as the barrier before it did

    // At which the batch that drew signals its semaphores.
    bool signals_binary, signals_timeline;
    VkPipelineStageFlags2 binary_stages, timeline_stages;
} Barriers;

typedef struct {
    atomic_uint signals;  // of a timeline, by a submit
    atomic_uint advances; // the CPU has learned that a timeline is further on
    atomic_uint stalls;   // the CPU has waited for the latest signal of all
} Pacing;
