// Chapter 10: the same picture, the Vulkan 1.3 way.
#include "cases.h"

// clang-format off
const Case dynamic_rendering_cases[] = {
    {0},
};
// clang-format on
