// How the latest frames were synchronised, where that is by synchronization2 and a timeline.
#pragma once

#include "stack.h"

// A change of a swapchain image's layout.
typedef struct {
    bool known;
    VkImageLayout from, to;
    VkPipelineStageFlags2 source_stages, destination_stages;
    VkAccessFlags2 source_access, destination_access;
    Stack recorded;
} Barrier;

typedef struct {
    Barrier first, last; // out of the layout that it was acquired in, and into that for presenting
    bool has_others;     // barriers, which may do the work of those two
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
