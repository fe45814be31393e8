// Marks a folder each time that a file in it is saved. What failed last time runs first, each
// verdict is shown as it comes, and a run is abandoned as soon as it is out of date.
#pragma once

#include "../checking/runner.h"

int watch_folder(Grader *grader, const char *folder, const char *afterwards);
