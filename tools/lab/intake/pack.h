// A workspace as a student hands it in.
#pragma once

#include "../definition/lab_editions.h"

// Writes what would be marked as a new zip file, and lists it.
void pack_workspace(LabEditions *editions, const char *folder, const char *zip);
