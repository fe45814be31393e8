// Puts a student's functions into another version of their file.
#pragma once

#include "../code/outline.h"

// The text of `file` with those functions, which are pieces of `yours`. Whatever they use from
// their own files comes along, unless `program`, which the file is for, has it. To be freed.
char *transplant(const Source *file, const Piece *const *functions, int count, const Outline *yours,
                 const Outline *program);
