#include "results_table.h"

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

const char *row_submission(const Table *table, const Row *row)
{
    const char *text = row_text(table, row, SUBMISSION);
    return text ? text : "";
}

const Row *submission_row(const Table *table, const char *submission, int guess)
{
    for (int i = 0; i < table->count; i++) {
        const Row *row = &table->rows[(guess + i) % table->count];
        if (strcmp(row_submission(table, row), submission) == 0)
            return row;
    }
    return NULL;
}
