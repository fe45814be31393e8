// As much of the course as it takes to mark one lab: most of what a workspace has packed, and of a
// Gradescope zip.
#pragma once

#include "../definition/kit.h"

Sources course_copy(const char *course, const Lab *lab, const Kit *kit);

// Adds, under COPY_REST, what else it takes to make each stage's lab.
void course_copy_add_every_lab(Sources *copy, const char *course);
