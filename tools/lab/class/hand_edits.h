// What an instructor has typed into marks.csv or files.csv. The marker keeps its own copy of each
// in OUT/.marker/, and a cell that differs from that was typed.
#pragma once

#include "results_folder.h"
#include "results_table.h"

#define BY_HAND "given by hand" // starts the reason beside a typed score
#define FILES_AS_WRITTEN MARKER_FOLDER "/files-as-written.csv" // with what had been typed by then

typedef struct {
    char *folder, *path, *markers_path;
    Table current;
    Table markers; // empty if the folder is from a release that kept none
} HandEdits;

// `folder` is `out`, or one of its earlier runs. Gives up with the line if the file is damaged,
// contradicts itself, or has a row of an earlier run.
HandEdits hand_edits_read(const char *out, const char *folder, const char *name);
void hand_edits_warn_of_encoding(const HandEdits *edits);
void hand_edits_free(HandEdits *edits);

// What was typed there, which may be ""; or NULL if it is the marker's.
const char *hand_edit(const HandEdits *edits, const Row *row, const char *heading);
const char *hand_edit_of(const HandEdits *edits, const char *submission, const char *heading);
