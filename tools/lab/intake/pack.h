// A workspace as a student hands it in.
#pragma once

#include "../code/sources.h"
#include "../definition/lab.h"

// Writes what would be marked as a new zip file, and lists it.
void pack_workspace(const char *course, const Lab *lab, const Sources *starter, const char *folder,
                    const char *zip);
