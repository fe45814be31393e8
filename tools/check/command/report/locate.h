// Giving a failure its lines of source.
#pragma once

#include "../run/run.h"

// Fills in the verdict's places, while the run's harness is still there.
void locate_failure(Run *run);

// Whether one mistake explains both failures. For the report only.
bool same_cause(const Verdict *a, const Verdict *b);
