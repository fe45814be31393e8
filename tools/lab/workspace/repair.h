// A program that built before a move builds after it. Files that each merge well may not fit
// together: the student's code can use a field, a function or a file that the new lab takes away.
#pragma once

#include "move.h"

void repair_program(Move *move); // after the last file is merged
