// A student's own colours, title and numbers outlast a move, even where the new lab rewrites the
// lines around them or has them in another file.
#pragma once

#include "move.h"

// After the files are merged. `finished` is the new lab's program with no TODO in it.
void personal_edits_restore(Move *move, const Sources *finished);
