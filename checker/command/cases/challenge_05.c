// The challenge of stage 05: multisample.
#include "cases.h"

// clang-format off
const Case challenge_05_cases[] = {
    {0},
};
// clang-format on
