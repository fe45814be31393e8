// Chapter 09: a triangle that keeps its shape, and turns.
#include "cases.h"

// clang-format off
const Case transform_cases[] = {
    {0},
};
// clang-format on
