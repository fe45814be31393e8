// The challenge of stage 09: arrow-keys.
#include "cases.h"

// clang-format off
const Case challenge_09_cases[] = {
    {0},
};
// clang-format on
