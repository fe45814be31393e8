// The marks that this user was last given, kept so that a hint need not find them again. No mark
// is ever taken from here.
#pragma once

#include "../checking/runner.h"
#include "marks.h"

#include <stdint.h>

// It stands for the folder's files as they are now, and for all else that their marks depend on.
uint64_t last_marks_key(const Grader *grader, const char *folder);

bool last_marks_read(uint64_t key, Marks *marks);

// Unless the folder no longer has that key, or they cannot be written.
void last_marks_write(uint64_t key, const Grader *grader, const char *folder, const Marks *marks);
