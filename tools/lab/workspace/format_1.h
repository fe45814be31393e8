// Moves src/ from the layout of format 1 to that of format 2, whose files are mostly others.
//
// The old folder is kept whole, under a new name. The new one is the lab's starter, with the
// student's own version of each file that still fits. All of this is prepared in MIGRATION_FOLDER
// and then put in place by renames, so that an interrupted run is finished by the next.
#pragma once

#include "move.h"

#define MIGRATION_FOLDER ".lab/migration" // for the caller to remove, once it records the format

void format_1_migrate(const Move *move, const char *lab_id);

// A field of the migration that has begun: its "lab", or the name that src/ is "kept" under. NULL
// if there is none.
char *format_1_plan(const char *workspace, const char *key);
