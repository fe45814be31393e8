// The program as it was before a move, which is kept until the move is complete.
#pragma once

#include "move.h"

#define UNMOVED_FOLDER ".lab/unmoved"

// Before any file is changed. What an interrupted move from the same lab kept is not replaced.
void unmoved_keep(const Move *move);

Sources unmoved_program(void); // its src/ and shaders/
Sources unmoved_base(void);    // those, as they were handed out
