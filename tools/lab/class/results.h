// What a class's marking leaves behind: marks.csv, files.csv, summary.txt and a log for each.
#pragma once

#include "../marking/marks.h"
#include "download.h"
#include "hand_edits.h"

typedef struct {
    HandEdits marks, files;
} Typed;

// What the instructor has typed into the latest results of that lab.
Typed results_read_typed(const char *out, const Lab *lab);
void results_free_typed(Typed *typed);

// `marks` has one for each student. Those of an earlier run are moved aside, never written over.
void results_write(const char *out, LabEditions *editions, const Download *download,
                   const Marks *const *marks, const Typed *typed);
