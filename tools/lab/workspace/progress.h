// The marks that a student has had in their workspace, and what to do next.
#pragma once

#include "../definition/lab.h"

#define NO_TOTAL (-1) // a hand-out's grader shows none until all passes

// Keeps it as that lab's latest. If that fails it says so, and the command goes on.
void progress_note_mark(const char *workspace, const Lab *lab, int score);

// `id` is the workspace's lab. The other stages' labs are listed if the course `has_every_lab`.
void progress_print(const char *course, bool has_every_lab, const char *workspace, const char *id);
