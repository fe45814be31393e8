// The results of all the cases together, and as JSON. `verdicts` has one entry per case; those that
// were not asked for stay UNDECIDED.
#pragma once

#include "../cases/cases.h"

int results_count(const Verdict *verdicts, Status status);
bool results_came_up(const Verdict *verdicts, uint32_t ignored); // that rule of --ignore came up
const char *results_why_unchecked(const Verdict *verdicts);      // NULL if they can be stood by
bool has_advice(const Verdict *verdict);

// What the driver did in this case, to be freed, and the stage whose chapter explains it.
char *driver_did(const Case *which, const Verdict *verdict);
const char *chapter_for(const Case *which, const Settings *settings);

// Stands in the JSON file until there are results, so that older ones are not taken for them.
void results_write_none_yet(const Settings *settings);
void results_write(const Verdict *verdicts, const Settings *settings);
void results_append_line(int index, const Verdict *verdicts, const Settings *settings);
