// The next hint for the first thing that fails. Each call goes one step further.
#pragma once

#include "../checking/runner.h"

int give_hint(Grader *grader, const char *folder); // returns the exit status

// What "make check" ends with: the first cause that grade and hint give, with its line.
int show_first_cause(Grader *grader, const char *folder);
