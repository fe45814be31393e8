// A number in a shader, with where it came from.
#pragma once

#include "spirv.h"

// An instruction, and the one in the entry point that led to it: itself, or a call.
typedef struct {
    Instruction inner, outer;
} Step;

enum {
    FROM_NOTHING = 1, // a variable that had been given no value
    FROM_PUSH = 2,
    FROM_UNPUSHED = 4, // bytes of a push constant that were not pushed
    FROM_CONSTANT = 8, // of specialization
    FROM_UNKNOWN = 16, // such as a uniform buffer, or gl_FragCoord
};

typedef struct {
    double value;        // holds a 32-bit float, integer or bool exactly
    uint32_t from;       // all that went into it
    uint32_t lane;       // its place in the last vector that held it, from 1; or 0
    uint32_t first_lane; // the same, in the first
    Step made;           // where it was computed, first used, or moved to another place in a vector
    Step written;        // to the variable that holds it now
} Scalar;

typedef struct {
    uint32_t type, size;
    Scalar *scalars;
} Value;
