// Runs one case from start to verdict.
#pragma once

#include "../cases/cases.h"

// Writes its log to `log` if there is something to say, or every log is wanted.
Verdict run_case(int index, const Settings *settings, const char *display, Baseline *baseline,
                 const char *log);
