// An instructor's own lab file, held against what the course has.
#pragma once

#include "lab.h"

Lab own_lab_load(const char *course, const char *path); // gives up at the first mistake

// Prints the id of the course's lab that it derives from, and what it holds. If `out` is not NULL,
// it writes clean copies there for the scripts: own.lab and, if FILE.md is beside it, own.md.
int own_lab_vet(const char *course, const char *path, const char *out);
