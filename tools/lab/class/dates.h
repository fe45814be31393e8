// The dates in a Brightspace download's names, which follow the instructor's own settings.
#pragma once

// "Jan 5, 2026 230 PM", "5 January 2026 14_30" or "2026-01-05 1430" as "2026-01-05-1430". It is ""
// if there is any doubt, as in another language. To be freed.
char *date_sortable(const char *text);
