// Showing results: on the terminal as they come, and as JSON.
#pragma once

#include "cases.h"

void results_list_cases(int stage);

// `verdicts` has one entry per case; those that were not asked for stay UNDECIDED.
void results_print(int index, const Verdict *verdicts, const Settings *settings, const char *log);
void results_write_json(const char *path, const Verdict *verdicts, const Settings *settings);

// Prints the totals and returns the exit status.
int results_sum_up(const Verdict *verdicts);
