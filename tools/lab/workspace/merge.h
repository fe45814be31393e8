// Brings one file of a move's result up to the new lab.
#pragma once

#include "move.h"

void merge_update_file(Move *move, const char *name);

// Once the result is complete: tells of each merged file, and of the student's lines that it lost.
void merge_report(Move *move);

// For a file that was handed out, and that the new lab does not have.
void merge_retire_file(Move *move, const char *name);

// Copies the student's into .lab/before/, and returns the copy's name. The new lab's takes its
// place, if it has one.
char *merge_set_aside(Move *move, const char *name);

// The student's changes and the new lab's together, to be freed. NULL if they clash.
char *merge_cleanly(const Move *move, const Source *yours);

bool merge_is_untouched(const Move *move, const Source *yours);
