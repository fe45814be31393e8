// As much of the course as it takes to mark one lab: most of what a workspace has packed, and of a
// Gradescope zip.
#pragma once

#include "../definition/lab_editions.h"

// It marks by that edition. A hand-out's has no solution.
Sources course_copy(const char *course, const LabEdition *edition, bool has_solution);

// Adds the lab of another edition, with its solution, so that the copy marks such work too.
void course_copy_add_edition(Sources *copy, const LabEdition *edition);

// Adds, under COPY_REST, what else it takes to move a workspace of that edition to any later lab.
void course_copy_add_every_lab(Sources *copy, const char *course, int edition);
