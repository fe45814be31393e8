// Builds in a temporary folder, to see which of a student's files fit a new lab.
#pragma once

#include "move.h"

// The new lab's src/ and shaders/, with any other shaders of the student's.
Sources trial_program(const Move *move);

// That C file of the program or, if it is NULL, the whole of it.
bool trial_builds(const Move *move, const Sources *program, const char *c_file);

// The new lab's program with as many of the student's `files` as it still builds with. Those are
// added to `kept`.
Sources trial_keep_what_builds(const Move *move, const Sources *files, Sources *kept);
