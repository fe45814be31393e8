#include "scores.h"

#include "csv.h"
#include "files.h"
#include "list.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static int by_submission(const void *a, const void *b)
{
    return strcmp(((const Score *)a)->submission, ((const Score *)b)->submission);
}

static int by_id(const void *a, const void *b)
{
    return strcasecmp(((const Score *)a)->id, ((const Score *)b)->id);
}

static int by_id_then_submission(const void *a, const void *b)
{
    return by_id(a, b) != 0 ? by_id(a, b) : by_submission(a, b);
}

// Some spreadsheets keep the apostrophe that makes a formula text, and some drop it.
static char *unguarded(char *text)
{
    const char *first = *text == '\'' ? text + 1 + strspn(text + 1, " ") : "";
    return *first && strchr("=+-@", *first) ? (char *)first : text;
}

static Table read_part(const char *path)
{
    if (access(path, F_OK) != 0)
        give_up("there is no %s. Run \"make grade-class\" first, with the same OUT=.", path);
    return table_read(path, (const char *[]){"submission", NULL});
}

static int column_of(const Table *table, const char *heading)
{
    const int column = table_column(table, heading);
    if (column < 0)
        give_up("%s has no column called \"%s\".", table->path, heading);
    return column;
}

static Scores read_marks(const char *path)
{
    Table table = read_part(path);
    const int name = column_of(&table, "submission"), points = column_of(&table, "score");
    const int most = column_of(&table, "max_score");
    if (table.count == 0)
        give_up("%s has no marks in it.", path);
    Scores scores = {.list = list_new((size_t)table.count, sizeof(Score))};
    for (const Row *row = table.rows; row < table.rows + table.count; row++) {
        const char *text = row->cells[points].text;
        double maximum;
        if (!text_to_number(row->cells[most].text, &maximum) || maximum == 0)
            give_up("%s, line %d: the max_score \"%s\" is not a number above 0.", path, row->line,
                    row->cells[most].text);
        if (scores.count > 0 && maximum != scores.maximum)
            give_up("%s, line %d: the max_score is %g, and above it is %g.", path, row->line,
                    maximum, scores.maximum);
        scores.maximum = maximum;
        Score *score = &scores.list[scores.count++];
        *score = (Score){.submission = text_format("%s", unguarded(row->cells[name].text)),
                         .id = list_new(1, 1),
                         .given = *text};
        if (score->given && (!text_to_number(text, &score->points) || score->points > maximum))
            give_up(
                "%s, line %d: the score \"%s\" is not a number from 0 to %g. Leave it empty for "
                "no mark.",
                path, row->line, text, maximum);
    }
    table_free(&table);
    qsort(scores.list, (size_t)scores.count, sizeof(Score), by_submission);
    for (int i = 1; i < scores.count; i++)
        if (by_submission(&scores.list[i - 1], &scores.list[i]) == 0)
            give_up("%s has two rows for \"%s\".", path, scores.list[i].submission);
    return scores;
}

static void read_ids(const Scores *scores, const char *path)
{
    Table table = read_part(path);
    const int name = column_of(&table, "submission"), ids = column_of(&table, "id");
    for (const Row *row = table.rows; row < table.rows + table.count; row++) {
        const Score wanted = {.submission = unguarded(row->cells[name].text)};
        const char *id = unguarded(row->cells[ids].text);
        Score *score =
            bsearch(&wanted, scores->list, (size_t)scores->count, sizeof wanted, by_submission);
        if (!score || !*id)
            continue;
        if (*score->id && strcasecmp(score->id, id) != 0)
            give_up("%s, line %d: \"%s\" has the id %s, and above it has %s.", path, row->line,
                    score->submission, id, score->id);
        free(score->id);
        score->id = text_format("%s", id);
    }
    table_free(&table);
}

Scores scores_read(const char *folder)
{
    FREED char *marks = text_format("%s/marks.csv", folder);
    FREED char *files = text_format("%s/files.csv", folder);
    const Scores scores = read_marks(marks);
    read_ids(&scores, files);
    qsort(scores.list, (size_t)scores.count, sizeof(Score), by_id_then_submission);
    for (const Score *score = scores.list + 1; score < scores.list + scores.count; score++)
        if (*score->id && by_id(score - 1, score) == 0)
            give_up("\"%s\" and \"%s\" both have the id %s. Remove one of their rows from %s.",
                    score[-1].submission, score->submission, score->id, marks);
    return scores;
}

Score *scores_find(const Scores *scores, const char *id)
{
    const Score wanted = {.id = (char *)id};
    return *id ? bsearch(&wanted, scores->list, (size_t)scores->count, sizeof wanted, by_id) : NULL;
}

void scores_free(Scores *scores)
{
    for (int i = 0; i < scores->count; i++) {
        free(scores->list[i].submission);
        free(scores->list[i].id);
    }
    free(scores->list);
    *scores = (Scores){0};
}
