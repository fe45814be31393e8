// Showing results on the terminal, as they come.
#pragma once

#include "../cases/cases.h"

void report_list_cases(const Settings *settings);

// `verdicts` has one entry per case; those that were not asked for stay UNDECIDED.
void report_case(int index, const Verdict *verdicts, const Settings *settings, const char *log);

// One line for the other cases that this one's failure explains. `explained_by` has an index for
// each case.
void report_repeats(int index, const int *explained_by);

// Prints the totals and returns the exit status.
int report_sum_up(const Verdict *verdicts, const Settings *settings);
