// A workspace as a student hands it in.
#pragma once

#include "trial.h"

// Writes what would be marked as a new zip file, and lists it. Returns the exit status.
int pack_workspace(const Grader *grader, const char *folder, const char *zip);
