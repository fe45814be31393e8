// marks.csv or files.csv, read back. Its rows and columns may have been moved.
#pragma once

#include "csv.h"

#define SUBMISSION "submission" // the heading
#define MOST_LOG_BYTES (1 << 20)

// With no header if there is no such file, or it is no table of ours. Gives up if it is damaged.
Table results_table_read(const char *path);

int heading_column(const Table *table, const char *heading); // the first, or -1

// Without any apostrophe that kept it from being a formula. NULL if there is no such column.
const char *row_text(const Table *table, const Row *row, const char *heading);
const char *row_lines(const Table *table, const Row *row, const char *heading); // with its breaks
const char *row_submission(const Table *table, const Row *row);

void row_set(const Table *table, const Row *row, const char *heading, const char *text);
bool cells_agree(const char *text, const char *other); // as text, or as numbers

// NULL if there is none. The search starts at row number `guess`.
const Row *submission_row(const Table *table, const char *submission, int guess);

// Gives back the marker's spelling to each submission that a spreadsheet has changed.
void submissions_restore(const Table *current, const Table *markers);
