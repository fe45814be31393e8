// Asks each GPU ("physical device") what it can do, and picks one.
#pragma once

#include "gpu_choice.h"
#include "surface.h"

// Its macro is in vulkan_beta.h, which is not included by default.
#define PORTABILITY_SUBSET_EXTENSION "VK_KHR_portability_subset"

// The instance owns the GPUs, so there is nothing to destroy.
Gpu gpu_pick(const Surface *surface, const Options *options);
