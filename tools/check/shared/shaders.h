// The shaders with which the latest frame was drawn, and what they were given.
#pragma once

#include "stack.h"

typedef struct {
    bool known;
} Shaders;
