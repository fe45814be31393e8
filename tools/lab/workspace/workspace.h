// Makes a lab's workspace, or moves one on to a later lab. docs/reference/workspaces.md has the
// format.
#pragma once

#include "../definition/kit.h"

// Gives up with the reason. The workspace gets the kit's reference, if that has one.
void workspace_make(const char *course, const Lab *lab, const Kit *kit, const char *folder);

void workspace_finish_move(const char *folder); // and goes no further
