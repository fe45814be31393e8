// Makes a lab's workspace, or moves one on to a later lab. docs/reference/workspaces.md has the
// format.
#pragma once

#include "../definition/lab_editions.h"

// Gives up with the reason. A hand-out has no solution.
void workspace_make(LabEditions *editions, bool has_solution, const char *folder);

void workspace_finish_move(const char *folder); // and goes no further
