// What this program needs from a GPU.
#pragma once

#include "gpu_choice.h"

// Prints each thing that is missing.
bool gpu_meets_needs(const Gpu *gpu);
