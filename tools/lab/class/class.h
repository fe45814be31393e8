// Marks every student of a download, one process each, but for those whose marks are known.
#pragma once

#include "../checking/runner.h"

int mark_class(Grader *grader, const char *folder, const char *out); // returns the exit status
