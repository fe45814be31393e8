// The folder of a class's results. Each file in it is whole, and they are all of one run.
#pragma once

// Gives up if another command has it. The lock lasts until this process ends.
void results_lock(const char *out);

// An empty folder in which to write a run's results. To be freed.
char *results_begin(const char *out);

// Puts those in place. The ones before are kept as earlier-1/ and on.
void results_commit(const char *out);

// Gives a finished file the first free name of START-END, START-2-END and on. To be freed.
char *results_add(const char *out, const char *file, const char *start, const char *end);
