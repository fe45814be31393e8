// The challenge of stage 07: wireframe.
#include "cases.h"

// clang-format off
const Case challenge_07_cases[] = {
    {0},
};
// clang-format on
