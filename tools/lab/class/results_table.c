#include "results_table.h"

#include "list.h"
#include "text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

Table results_table_read(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || (size_t)status.st_size < strlen(SUBMISSION))
        return (Table){0};
    return table_read(path, (const char *[]){SUBMISSION, "max_score", "use", NULL});
}

// Two of a lab's items may have one title, and a spreadsheet adds columns that have none.
int heading_column(const Table *table, const char *heading)
{
    for (int i = 0; *heading && i < table->header.count; i++)
        if (strcasecmp(csv_unguarded(table->header.cells[i].text), heading) == 0)
            return i;
    return -1;
}

const char *row_text(const Table *table, const Row *row, const char *heading)
{
    const int column = heading_column(table, heading);
    return column < 0 ? NULL : csv_unguarded(row->cells[column].text);
}

const char *row_lines(const Table *table, const Row *row, const char *heading)
{
    const int column = heading_column(table, heading);
    return column < 0 ? NULL : csv_unguarded(cell_lines(&row->cells[column]));
}

void row_set(const Table *table, const Row *row, const char *heading, const char *text)
{
    Cell *cell = &row->cells[heading_column(table, heading)];
    char *copy = text_format("%s", text);
    free(cell->text);
    free(cell->lines);
    cell->text = copy;
    cell->lines = NULL;
}

const char *row_submission(const Table *table, const Row *row)
{
    const char *text = row_text(table, row, SUBMISSION);
    return text ? text : "";
}

// -1 if there is none.
static int submission_index(const Table *table, const char *submission, int guess)
{
    for (int i = 0; i < table->count; i++) {
        const int index = (guess + i) % table->count;
        if (strcmp(row_submission(table, &table->rows[index]), submission) == 0)
            return index;
    }
    return -1;
}

const Row *submission_row(const Table *table, const char *submission, int guess)
{
    const int index = submission_index(table, submission, guess);
    return index < 0 ? NULL : &table->rows[index];
}

bool cells_agree(const char *text, const char *other)
{
    double number, other_number;
    return strcmp(text, other) == 0 ||
           (text_to_number(text, &number) && text_to_number(other, &other_number) &&
            number == other_number);
}

static const char *after_accents(const char *text)
{
    while ((*text & 0x80) || *text == '?')
        text++;
    return text;
}

// A spreadsheet drops a number's first zeros, and garbles or loses letters that are not ASCII.
static bool is_saved_as(const char *name, const char *saved)
{
    if (cells_agree(name, saved))
        return true;
    while (*name && *saved) {
        if (after_accents(name) != name && after_accents(saved) != saved)
            name = after_accents(name), saved = after_accents(saved);
        else if (*name++ != *saved++)
            return false;
    }
    return !*name && !*saved;
}

// Only where one name fits, and no row has that name as it was.
void submissions_restore(const Table *current, const Table *markers)
{
    char **restored = list_new((size_t)current->count + 1, sizeof *restored);
    for (int row = 0; row < current->count; row++) {
        const char *saved = row_submission(current, &current->rows[row]), *only = NULL;
        bool is_certain = submission_index(markers, saved, row) < 0;
        for (int i = 0; is_certain && i < markers->count; i++) {
            const char *name = row_submission(markers, &markers->rows[i]);
            if (!is_saved_as(name, saved))
                continue;
            is_certain =
                (!only || strcmp(only, name) == 0) && submission_index(current, name, row) < 0;
            only = name;
        }
        restored[row] = is_certain && only ? text_format("%s", only) : NULL;
    }
    for (int row = 0; row < current->count; row++) {
        if (restored[row])
            row_set(current, &current->rows[row], SUBMISSION, restored[row]);
        free(restored[row]);
    }
    free(restored);
}
