// A CSV file, as a spreadsheet or a gradebook saves it. Each cell remembers where its bytes are, so
// that a copy can differ in a few cells and in nothing else.
#pragma once

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    char *text;          // UTF-8, without its quotes or the spaces around it, on one line
    char *lines;         // the same with its line breaks, or NULL if it has none
    unsigned start, end; // of what is inside any quotes, in units of the file's encoding
    bool quoted;
    bool absent;       // its row ends before it
    bool guarded;      // the copy has an apostrophe before it
    char *replacement; // ASCII with no quote, for the copy; the table frees it
} Cell;

typedef struct {
    Cell *cells;
    int count; // at least that of the header
    int line;
} Row;

typedef struct {
    const char *path;
    unsigned char *bytes;
    size_t length;
    unsigned width, high; // bytes in a unit, and which of two is the high one
    char delimiter;
    Row header;
    Row *rows; // those below the header that are not empty
    int count;
} Table;

// The header is the first row that has one of the `headings`, which end with NULL. If none does,
// the header's count is 0. Gives up, with the line, if the file is no table.
Table table_read(const char *path, const char *const *headings);
void table_free(Table *table);

const char *cell_lines(const Cell *cell); // its `lines`, or else its `text`

// -1 if there is none. Letter case makes no difference. Gives up if there are two.
int table_column(const Table *table, const char *heading);

// With its replacements and apostrophes.
void table_write(const Table *table, const char *path);

// These give up if they cannot write.
FILE *csv_create(const char *path);
void csv_close(FILE *file, const char *path);

// Quoted, and with an apostrophe before anything that a spreadsheet would take for a formula.
void csv_put_text(FILE *file, const char *text);
const char *
csv_unguarded(const char *text); // without that apostrophe, which some spreadsheets drop

void csv_put_cell(FILE *file, const Table *table, const Cell *cell); // byte for byte

// Whether it is digits, perhaps with a decimal point or comma.
bool text_to_number(const char *text, double *number);
