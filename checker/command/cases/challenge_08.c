// The challenge of stage 08: letterbox.
#include "cases.h"

// clang-format off
const Case challenge_08_cases[] = {
    {0},
};
// clang-format on
