// Where a student and the new lab have changed the same lines of a file, or lines side by side.
#pragma once

#include "../code/sources.h"

// What these read is from this command, in a folder with the three versions.
#define DIFF3 "LC_ALL=C diff3 -m -A -L @yours -L @base -L @course yours base next"

bool clashes_exist(const char *marked);

// The course's lines win. With `base`, the whole file as it was handed out, lines that the student
// only added before or after them stay too. To be freed.
char *clashes_resolve(const char *marked, const char *base);

// The numbers of the student's own lines that the program no longer has, such as "7, 12-15"; or
// NULL. To be freed.
char *clashes_lost_lines(const char *yours, const char *base, const Sources *program);
