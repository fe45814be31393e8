// The challenge of stage 04: low-latency.
#include "cases.h"

// clang-format off
const Case challenge_04_cases[] = {
    {0},
};
// clang-format on
