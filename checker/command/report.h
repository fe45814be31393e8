// Showing results: on the terminal as they come, and as JSON.
#pragma once

#include "cases/cases.h"

void report_list_cases(int stage);

// `verdicts` has one entry per case; those that were not asked for stay UNDECIDED.
void report_case(int index, const Verdict *verdicts, const Settings *settings, const char *log);
void report_write_json(const Verdict *verdicts, const Settings *settings);

// Stands in the JSON file until there are results, so that older ones are not taken for them.
void report_nothing_yet(const Settings *settings);

// Prints the totals and returns the exit status.
int report_sum_up(const Verdict *verdicts, const Settings *settings);
