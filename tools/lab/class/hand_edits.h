// What an instructor has typed into marks.csv or files.csv. The marker keeps its own copy of each
// in OUT/.marker/, and a cell that differs from that was typed.
#pragma once

#include "csv.h"

#define MARKER_FOLDER ".marker"
#define BY_HAND "given by hand" // starts the reason beside a typed score

typedef struct {
    char *path, *markers_path;
    const char *key; // the heading of the column that names a row
    Table current;   // with no rows if there is no such file, or it is no table of ours
    Table markers;   // likewise, if the folder is from a release that kept none
} HandEdits;

// Gives up with the line if the file is damaged.
HandEdits hand_edits_read(const char *out, const char *name, const char *key);
void hand_edits_free(HandEdits *edits);

// The first of that name, or NULL. It is quick if that is row number `guess`.
const Row *hand_edits_row(const HandEdits *edits, const char *name, int guess);

// What was typed there, which may be ""; or NULL if it is the marker's.
const char *hand_edit(const HandEdits *edits, const Row *row, const char *heading);

// Writes the marker's new table, with every typed cell, column and row. Says which scores those
// are.
void hand_edits_carry(const HandEdits *edits, const char *markers_new, const char *path);
