// The challenge of stage 10: second-pass.
#include "cases.h"

// clang-format off
const Case challenge_10_cases[] = {
    {0},
};
// clang-format on
