// A program that built before a move builds after it. Files that each merge well may not fit
// together: the student's code can use a field, a function or a file that the new lab takes away.
#pragma once

#include "move.h"

// After the last file is merged. With `always`, a program that did not build before is repaired
// too.
void repair_program(Move *move, bool always);
