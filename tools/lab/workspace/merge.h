// Brings one file of a workspace up to a new lab. The file is replaced first and its base after it,
// so a run that is interrupted is finished by running it again.
#pragma once

#include "move.h"

void merge_update_file(const Move *move, const char *name);

// For a file that was handed out, and that the new lab does not have.
void merge_retire_file(const Move *move, const char *name);

// Copies it into .lab/before/, and returns the copy's name. Then the new lab's takes its place, if
// it has one.
char *merge_set_aside(const Move *move, const Source *yours);

// The student's changes and the new lab's together, to be freed. NULL if they clash.
char *merge_cleanly(const Move *move, const Source *yours);

bool merge_is_untouched(const Move *move, const Source *yours);
