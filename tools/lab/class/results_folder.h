// The folder of a class's results. Each file in it is whole, and they are all of one run.
#pragma once

#include <stdbool.h>

#define MARKER_FOLDER ".marker" // has what the marker wrote, by which to tell what was typed
#define LAB_NOTE MARKER_FOLDER "/lab"

// Gives up if another command has it. The lock lasts until this process ends.
void results_lock(const char *out);

// An empty folder in which to write a run's results. To be freed.
char *results_begin(const char *out);

// Puts those in place. The ones before are kept as earlier-1/ and on.
void results_commit(const char *out);

// The highest number that an earlier run has, or 0; and the folder of one, to be freed.
int results_last_earlier(const char *out);
char *results_earlier(const char *out, int number);

// The id of the lab that a run's results are of, to be freed. NULL if the folder does not say.
char *results_lab(const char *folder);

// Gives a finished file the first free name of START-END, START-2-END and on. To be freed.
char *results_add(const char *out, const char *file, const char *start, const char *end);
