// The mark sheet of one submission: for the terminal, and as Gradescope's results.json.
#pragma once

#include "../marking/marks.h"

void marks_print(const Lab *lab, const Marks *marks);
void marks_print_compiler(const Marks *marks); // its warnings, or why there is no program

// With `needs_score`, work that has no mark gets a 0, on one test that says so.
void marks_write_json(const char *path, const Lab *lab, const Marks *marks, bool needs_score);
