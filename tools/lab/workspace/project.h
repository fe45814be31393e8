// What a student sees of a workspace: a program, its task and its chapter.
#pragma once

#include "../code/sources.h"
#include "../definition/lab.h"

// All but .lab/ and workspace.txt, with the stage's code still finished.
Sources project_files(const char *course, const Lab *lab);
