// Derives a lab's starter from its stage's code.
#pragma once

#include "../code/sources.h"
#include "lab.h"

// The TODOs that a workspace was handed out with.
typedef struct {
    const char *numbers;     // as from todos_open_in, or each as FILE:FUNCTION
    const Sources *files;    // as they were handed out
    const char *definitions; // the folder of any instructor's lab files that numbered them
} HandedOut;

// Plants a hunt's fault in the stage's files, or puts the lab's TODOs in place of their code. With
// `earlier`, those are left open too: each file is as it would be if the student wrote nothing.
void starter_make(Sources *files, const char *course, const Lab *lab, const HandedOut *earlier);

// Why that task cannot be cut out of those files, to be freed; NULL if it can.
char *starter_task_problem(const Sources *files, int stage, const Task *task);
