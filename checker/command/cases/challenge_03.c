// The challenge of stage 03: low-power.
#include "cases.h"

// clang-format off
const Case challenge_03_cases[] = {
    {0},
};
// clang-format on
