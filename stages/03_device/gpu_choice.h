// Which queue families and which GPU to use. Pure functions: facts in, a choice out.
#pragma once

#include "common.h"

#define NO_FAMILY UINT32_MAX

typedef struct {
    bool graphics, present;
} FamilySupport;

// Two indices, often equal. NO_FAMILY where no family can do the job.
typedef struct {
    uint32_t graphics, present;
} QueueFamilies;

typedef struct {
    VkPhysicalDevice handle;
    VkPhysicalDeviceProperties properties;
    QueueFamilies families;
    bool has_swapchain;
    bool is_portability_subset;
    bool usable;
} Gpu;

QueueFamilies choose_queue_families(const FamilySupport *families, uint32_t count);

// The best usable GPU, or NULL.
const Gpu *choose_gpu(const Gpu *gpus, uint32_t count);
