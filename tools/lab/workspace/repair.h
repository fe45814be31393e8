// A program that built before a move builds after it. Files that each merge well may not fit
// together: the student's code can use a field, a function or a file that the new lab takes away.
#pragma once

#include "move.h"

#define UNMOVED_FOLDER ".lab/unmoved" // the program as it was, until the move is complete

void repair_remember_program(const Move *move); // before any file is changed
void repair_program(const Move *move);          // after the last
