// How a program may stop when the driver cannot go on. Any way of stopping with a message is right.
#pragma once

#include "baseline.h"

bool output_names(const Run *run, const char *names);

// `names` are the ways of naming the cause, with '|' between. Naming none of them earns advice.
void judge_stop(Run *run, const char *names);

// Waits for it to stop, and judges that. Outside the course it may go on some other way instead.
void expect_stop(Run *run, const char *names);
