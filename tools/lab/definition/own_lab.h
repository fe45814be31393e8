// An instructor's own lab file, compared with what the course has. These give up at the first
// mistake.
#pragma once

#include "lab.h"

bool is_own_lab(const char *name); // the path of such a file, and not the id of a course's lab

// How many of the things that it names are not in that edition's folder.
int own_lab_misfits(const char *course, const char *path);

// The newest edition that it fits or, if there is none, the one that it comes nearest to.
int own_lab_edition(const char *course, const char *path);

// For these, `course` is the folder of that edition.
Lab own_lab_read(const char *course, const char *path);
Lab own_lab_load(const char *course, const char *path); // also checks its cases and its tasks
void own_lab_read_sheet(Lab *lab, const char *path);    // FILE.md, if it is beside FILE.lab

// Prints the id of the course's lab that it derives from, and what it holds. If `out` is not NULL,
// it writes clean copies there: own.lab and, if it has a sheet, own.md.
int own_lab_vet(const char *course, const char *path, const char *out);
