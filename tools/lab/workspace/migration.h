// Release 465e31f moved a workspace on from format 1 by preparing a new src/ in .lab/migration/,
// and then renaming folders.
#pragma once

#include <stdbool.h>

// Finishes one that was interrupted, which leaves a workspace of format 2. It must be locked.
// Returns whether there was one.
bool migration_finish(const char *workspace);
