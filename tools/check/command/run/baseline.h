// What the program does on the ordinary driver. Comparing with that needs no knowledge of the
// program, and no reading of its words.
#pragma once

#include "steps.h"

void baseline_record(const Run *plain);

// If `plain` was not among the cases, this halts the run and starts the program once more.
const Baseline *baseline_of(Run *run);

// All that the rules find on the ordinary driver, in a new run that goes on past the first.
const Findings *baseline_findings(const Run *like);

// It has failed, and not in the way that it fails on the ordinary driver too.
bool fails_only_here(Run *run);

// In the course: its latest frame shows no triangle, though the ordinary driver gets one.
bool has_lost_triangle(Run *run);

// Whether it printed a line that it does not print on the ordinary driver.
bool said_something_new(Run *run);
bool said_more_than(const Run *run, const char *other);

// Halts the run, and starts the program with a bad value for one of the course's flags. If that
// runs, it has none of them.
bool takes_flags(Run *run);

// A run like this one, on the ordinary driver, and not yet started.
Run ordinary_run(const Run *like);
