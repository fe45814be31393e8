#include "scores.h"

#include "files.h"
#include "hand_edits.h"
#include "list.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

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

static void require_file(const char *path)
{
    if (!file_exists(path))
        give_up("there is no %s. Run \"make grade-class\" first, with the same OUT=.", path);
}

static int column_of(const Table *table, const char *heading)
{
    const int column = table_column(table, heading);
    if (column < 0)
        give_up("%s has no column called \"%s\".", table->path, heading);
    return column;
}

static char *copy_of_cell(const Table *table, const Row *row, const char *heading)
{
    const char *text = row ? row_text(table, row, heading) : NULL;
    return text_format("%s", text ? text : "");
}

// It is in a column of its own, or typed over the marker's reason.
static char *comment_of(const HandEdits *edits, const Row *row)
{
    const char *heading = heading_column(&edits->current, "comments") < 0 ? "comment" : "comments";
    const char *lines = row_lines(&edits->current, row, heading);
    char *comment = text_format("%s", lines ? lines : "");
    const char *reason = hand_edit(edits, row, "reason");
    if (reason && *reason)
        text_append(&comment, "%s%s", *comment ? " " : "", reason);
    return comment;
}

static Scores read_marks(const char *folder)
{
    HandEdits edits = hand_edits_read(folder, folder, "marks.csv");
    hand_edits_warn_of_encoding(&edits);
    const Table table = edits.current;
    const char *path = edits.path;
    if (table.header.count == 0)
        give_up("%s has no column called \"submission\".", path);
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
        const Row *markers =
            submission_row(&edits.markers, row_submission(&table, row), scores.count);
        Score *score = &scores.list[scores.count++];
        *score = (Score){.submission = text_format("%s", csv_unguarded(row->cells[name].text)),
                         .id = list_new(1, 1),
                         .name = list_new(1, 1),
                         .reason = copy_of_cell(&table, row, "reason"),
                         .comment = comment_of(&edits, row),
                         .log = markers ? copy_of_cell(&edits.markers, markers, "log")
                                        : copy_of_cell(&table, row, "log"),
                         .given = *text,
                         .is_by_hand = hand_edit(&edits, row, "score")};
        if (score->given && (!text_to_number(text, &score->points) || score->points > maximum))
            give_up(
                "%s, line %d: the score \"%s\" is not a number from 0 to %g. Leave it empty for "
                "no mark.",
                path, row->line, text, maximum);
    }
    qsort(scores.list, (size_t)scores.count, sizeof(Score), by_submission);
    for (int i = 1; i < scores.count; i++)
        if (by_submission(&scores.list[i - 1], &scores.list[i]) == 0)
            give_up("%s has two rows for \"%s\".", path, scores.list[i].submission);
    hand_edits_free(&edits);
    return scores;
}

static void read_ids(const Scores *scores, const char *folder)
{
    HandEdits edits = hand_edits_read(folder, folder, "files.csv");
    const Table table = edits.current;
    if (table.header.count == 0)
        give_up("%s has no column called \"submission\".", edits.path);
    const int name = column_of(&table, "submission"), ids = column_of(&table, "id");
    for (const Row *row = table.rows; row < table.rows + table.count; row++) {
        const Score wanted = {.submission = (char *)csv_unguarded(row->cells[name].text)};
        const char *id = csv_unguarded(row->cells[ids].text);
        id += *id == '#'; // as Brightspace writes it
        Score *score =
            bsearch(&wanted, scores->list, (size_t)scores->count, sizeof wanted, by_submission);
        if (!score)
            continue;
        free(score->id);
        free(score->name);
        free(score->file);
        score->id = text_format("%s", id);
        score->name = copy_of_cell(&table, row, "name");
        score->file = hand_edit(&edits, row, "id") ? NULL : copy_of_cell(&table, row, "file");
    }
    hand_edits_free(&edits);
}

Scores scores_read(const char *folder)
{
    FREED char *marks = text_format("%s/marks.csv", folder);
    FREED char *files = text_format("%s/files.csv", folder);
    require_file(marks);
    require_file(files);
    const Scores scores = read_marks(folder);
    read_ids(&scores, folder);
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
    for (Score *score = scores->list; score < scores->list + scores->count; score++) {
        char *const texts[] = {score->submission, score->id,  score->name, score->reason,
                               score->comment,    score->log, score->file, score->doubt};
        for (size_t i = 0; i < LENGTH_OF(texts); i++)
            free(texts[i]);
    }
    free(scores->list);
    *scores = (Scores){0};
}
