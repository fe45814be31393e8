// What the next lecture needs to know about a class's marks.
#pragma once

#include "../marking/marks.h"

// Writes the spread of scores and the commonest causes of lost points, and prints them too.
void summary_write(const char *path, const Lab *lab, const Marks *const *marks, int count);
