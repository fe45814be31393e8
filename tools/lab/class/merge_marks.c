#include "merge_marks.h"

#include "list.h"
#include "text.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const HandEdits *edits;
    Table fresh;
    int *added, added_count; // the instructor's own columns
    FILE *file;
} Merge;

static void find_added_columns(Merge *merge)
{
    const Table *current = &merge->edits->current;
    merge->added = list_new((size_t)current->header.count + 1, sizeof(int));
    for (int i = 0; i < current->header.count; i++) {
        const char *heading = csv_unguarded(current->header.cells[i].text);
        bool has_text = *heading;
        for (const Row *row = current->rows; row < current->rows + current->count; row++)
            has_text = has_text || *row->cells[i].text;
        if (has_text && heading_column(&merge->fresh, heading) < 0 &&
            heading_column(&merge->edits->markers, heading) < 0)
            merge->added[merge->added_count++] = i;
    }
}

static void put_typed(FILE *file, const char *text)
{
    double number;
    if (text_to_number(text + (*text == '-'), &number) && !strchr(text, ','))
        fputs(text, file);
    else if (*text)
        csv_put_text(file, text);
}

// What stays of the old row's cell, or NULL. A typed score keeps the maximum that it was out of.
static const char *kept_text(const HandEdits *edits, const Row *old, const char *heading,
                             bool is_marked)
{
    if (strcmp(heading, "log") == 0)
        return NULL;
    const bool stays = strcmp(heading, "max_score") == 0
                           ? !is_marked || hand_edit(edits, old, "score")
                           : !is_marked && strcmp(heading, SUBMISSION) == 0;
    return stays ? row_text(&edits->current, old, heading) : hand_edit(edits, old, heading);
}

// Either row may be NULL.
static void put_cell(const Merge *merge, const Row *fresh, const Row *old, int column)
{
    const HandEdits *edits = merge->edits;
    const char *heading = csv_unguarded(merge->fresh.header.cells[column].text);
    const bool is_by_hand = old && hand_edit(edits, old, "score");
    const char *typed = old && heading_column(&merge->fresh, heading) == column
                            ? kept_text(edits, old, heading, fresh != NULL)
                            : NULL;
    if (is_by_hand && strcmp(heading, "reason") == 0) {
        const char *reason = typed ? typed : fresh ? csv_unguarded(fresh->cells[column].text) : "";
        FREED char *text = text_format(BY_HAND "%s%s", *reason ? ": " : "", reason);
        csv_put_text(merge->file, text);
    } else if (typed) {
        put_typed(merge->file, typed);
    } else if (fresh) {
        csv_put_cell(merge->file, &merge->fresh, &fresh->cells[column]);
    }
}

static void put_row(const Merge *merge, const Row *fresh, const Row *old)
{
    for (int i = 0; i < merge->fresh.header.count; i++) {
        fputs(i > 0 ? "," : "", merge->file);
        put_cell(merge, fresh, old, i);
    }
    for (int i = 0; i < merge->added_count; i++) {
        fputc(',', merge->file);
        put_typed(merge->file, old ? csv_unguarded(cell_lines(&old->cells[merge->added[i]])) : "");
    }
    fputc('\n', merge->file);

    const HandEdits *edits = merge->edits;
    const char *score = old ? hand_edit(edits, old, "score") : NULL;
    const char *markers = fresh ? row_text(&merge->fresh, fresh, "score") : NULL;
    if (score)
        printf("Kept, as given by hand: %s for %s. %s%s.\n", *score ? score : "no mark",
               row_submission(&edits->current, old),
               fresh ? "The marker gives " : "No submission goes with that row",
               !fresh     ? ""
               : *markers ? markers
                          : "no mark");
}

static bool has_typed_cell(const Merge *merge, const Row *row)
{
    for (int i = 0; i < merge->added_count; i++)
        if (*row->cells[merge->added[i]].text)
            return true;
    return hand_edit(merge->edits, row, "score") || hand_edit(merge->edits, row, "reason");
}

void merge_marks(const HandEdits *edits, const char *markers_new, const char *path)
{
    const Table *current = &edits->current;
    Merge merge = {.edits = edits, .fresh = results_table_read(markers_new)};
    const Table *fresh = &merge.fresh;
    merge.file = csv_create(path);
    find_added_columns(&merge);
    for (int i = 0; i < fresh->header.count; i++) {
        fputs(i > 0 ? "," : "", merge.file);
        csv_put_cell(merge.file, fresh, &fresh->header.cells[i]);
    }
    for (int i = 0; i < merge.added_count; i++) {
        fputc(',', merge.file);
        put_typed(merge.file, csv_unguarded(current->header.cells[merge.added[i]].text));
    }
    fputc('\n', merge.file);

    bool *is_merged = list_new((size_t)current->count + 1, sizeof(bool));
    for (int i = 0; i < fresh->count; i++) {
        const Row *old = submission_row(current, row_submission(fresh, &fresh->rows[i]), i);
        put_row(&merge, &fresh->rows[i], old);
        is_merged[old ? old - current->rows : current->count] = true;
    }
    for (int i = 0; i < current->count; i++)
        if (!is_merged[i] && has_typed_cell(&merge, &current->rows[i]))
            put_row(&merge, NULL, &current->rows[i]);
    csv_close(merge.file, path);
    free(is_merged);
    free(merge.added);
    table_free(&merge.fresh);
}
