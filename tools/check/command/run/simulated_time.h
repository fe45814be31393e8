// Time and keys for a program whose clock is simulated: the driver has `stepped_clock`.
//
// The program stands still in each present, and its clock moves only then. So a script that
// measures between two of its own steps gets the same result at any load.
#pragma once

#include "steps.h"

// Seconds on the program's clock.
double simulated_seconds(const Run *run);

// Lets that long pass, and awaits the frame that shows it.
void pass_frame(Run *run, double seconds);

// Lets time pass at so many frames a second. Then it stands still until the picture has caught up.
void pass_time(Run *run, double seconds, int rate);

// From now on, each of its waits for an event lasts that long.
void set_sleep_length(Run *run, double seconds);

// Returns once the program has dealt with the key and drawn the result. No time passes.
void send_key(Run *run, Key key, bool down);
void tap_key(Run *run, Key key);

// A sentence on why its picture may not follow the clock, with a space before it; or else "".
const char *clock_remark(const Run *run);
