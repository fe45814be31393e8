// A pipeline's shaders, and what they are given. Only the course's are kept.
#pragma once

#include "stack.h"

#define SPIRV_FILE "module-%u.spv" // in the run's folder, by the module's number
#define MOST_SPIRV_BYTES (1 << 20)
#define MAX_CONSTANTS 8
#define MAX_PUSHED 256

typedef struct {
    uint32_t id, value;
} Constant;

typedef struct {
    uint32_t module; // counted from 1; 0 if there is none, or it was not kept
    uint32_t constant_count;
    Constant constants[MAX_CONSTANTS]; // of specialization
    uint32_t range_start, range_end;   // of the push constants that the layout gives it
} ShaderStage;

typedef struct {
    ShaderStage vertex, fragment;
    bool has_more; // stages or constants than are kept here
    bool has_ranges;
    Stack made_layout;
} Shaders;

typedef struct {
    uint8_t bytes[MAX_PUSHED];
    bool is_set[MAX_PUSHED];
    Stack call; // the latest
} Pushed;
