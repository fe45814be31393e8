// As much of the course as it takes to mark one lab: a workspace's .lab/course, and most of a
// Gradescope zip.
#pragma once

#include "../definition/kit.h"

Sources course_copy(const char *course, const Lab *lab, const Kit *kit);
