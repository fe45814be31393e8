// What a class's marking leaves behind: marks.csv, files.csv, summary.txt and a log for each.
#pragma once

#include "../marking/marks.h"
#include "download.h"

// `marks` has one for each student. Those of an earlier run are moved aside, never written over.
void results_write(const char *out, const Lab *lab, const Download *download,
                   const Marks *const *marks);
