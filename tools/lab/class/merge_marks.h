// The marks.csv that an instructor sees: the marker's new marks, with all that was typed before.
#pragma once

#include "hand_edits.h"

// It prints each typed score beside the marker's.
void merge_marks(const HandEdits *edits, const char *markers_new, const char *path);
