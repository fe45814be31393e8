// Changes many files of a locked workspace as one. All are first written to a folder in .lab/, so
// whatever stops that changes nothing, and whatever stops the rest is finished by the next command.
#pragma once

#include "../code/sources.h"

// Turns the files `before` into `after`, and prints the report.
void journal_apply(const Sources *before, const Sources *after, const char *report);

void journal_finish(void); // one that was interrupted, if there is one
