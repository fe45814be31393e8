// The faults that lie behind a run's first.
#pragma once

#include "run.h"

// For a failed run of `plain`. It runs the program once more, on past each finding, and keeps in
// the verdict those that cannot follow from an earlier one.
void find_other_causes(Run *plain);
