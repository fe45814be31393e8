// Marks one submission: takes it in, builds and checks it, and apportions the points.
#pragma once

#include "marks.h"

void marks_take(const Grader *grader, const char *folder, Marks *marks);

// The same, in a scratch folder that may be used again. Without `check` it only builds.
void marks_take_in(const Grader *grader, const char *folder, const char *work, bool check,
                   Marks *marks);

// The lab whose items those marks are for.
const Lab *marks_lab(LabEditions *editions, const Marks *marks);
