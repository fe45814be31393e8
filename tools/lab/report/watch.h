// Marks a folder each time that a file in it is saved. What failed last time runs first, each
// verdict is shown as it comes, and a run is abandoned as soon as it is out of date.
#pragma once

#include "../marking/marks.h"

typedef void OnMarked(const char *folder, const Lab *lab, const Marks *marks);

// `afterwards` is a shell command. It and `on_marked` may be NULL.
int watch_folder(Grader *grader, const char *folder, const char *afterwards, OnMarked *on_marked);
