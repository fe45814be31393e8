// The challenge of stage 06: pulse.
#include "cases.h"

// clang-format off
const Case challenge_06_cases[] = {
    {0},
};
// clang-format on
