// TASK.md: a lab's sheet, with what its definition says in place of each marker.
#pragma once

#include "lab.h"

// Both are to be freed.
char *task_sheet(const char *course, const Lab *lab);
char *task_sheet_commands(const char *course, const Lab *lab); // its last part
