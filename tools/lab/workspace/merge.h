// Brings one file of a move's result up to the new lab.
#pragma once

#include "move.h"

void merge_update_file(Move *move, const char *name);

// Once the result is complete: tells of each merged file, and of the student's lines that it lost.
void merge_report(Move *move);

// For a file that was handed out, and that the new lab does not have.
void merge_retire_file(Move *move, const char *name);

void merge_remove_file(Move *move, const char *name); // the same, even if it is still included

// The new lab's takes the place of the student's, which is kept.
void merge_replace_file(Move *move, const char *name);

void merge_note_merged(Move *move, const char *name); // keeps the student's, for merge_report

// Copies the student's into .lab/before/, and returns the copy's name. The new lab's takes its
// place, if it has one.
char *merge_set_aside(Move *move, const char *name);

// `next` with the student's changes, as plain text, to be freed. NULL if they clash.
char *merge_cleanly(const Move *move, const Source *yours, const char *next);

bool merge_is_untouched(const Move *move, const Source *yours);
