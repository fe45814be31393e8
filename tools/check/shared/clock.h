// The clock that is simulated to a program, so that what it shows at a time is the same at any
// load.
#pragma once

#include <stdatomic.h>
#include <stdint.h>

#define CLOCK_RATE UINT64_C(1000000000) // all times here are in nanoseconds

// Written by the command, while the program stands still.
typedef struct {
    _Atomic uint64_t passed; // between its frames
    _Atomic uint64_t sleep;  // how long each glfwWaitEvents lasts
} ClockOrders;

// Written by the overrides.
typedef struct {
    _Atomic uint64_t awake; // readings take time, or a loop that waits for one would never end
    _Atomic uint64_t slept;
    atomic_bool read_fine, read_seconds, read_cpu_time; // which clocks the program has read
} SimulatedClock;
