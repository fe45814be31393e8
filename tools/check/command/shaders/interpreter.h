// Runs a shader once, on the CPU. Unlike a driver, this can say which instruction made each number,
// and whether it was ever given a value. It knows what small shaders use, and gives up on the rest.
#pragma once

#include "../../shared/shaders.h"
#include "scalar.h"

#define MAX_LOCATIONS 8

typedef struct {
    Scalar of[4];
} Vector;

// What is passed into a shader or out of it, by location.
typedef struct {
    uint32_t sizes[MAX_LOCATIONS]; // 0 where there is nothing
    Vector at[MAX_LOCATIONS];
} Interface;

typedef struct {
    ShaderStage stage;
    Pushed pushed;
    uint32_t vertex_index;
    Interface inputs;
} Given;

typedef enum { NOT_FOLLOWED, RETURNED, DISCARDED, OUT_OF_RANGE } Ending;

typedef struct {
    Ending ending;
    Step last;
    double index; // that was out of range
    uint32_t length;

    Vector position;
    Interface outputs;
    Step read_push, read_unpushed, tested_constant; // the first time that it did each, if it did
} Outcome;

Outcome interpret(const Spirv *spirv, const Given *given);
