#include "hand_edits.h"

#include "files.h"
#include "list.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static Table read_if_there(const char *path, const char *key)
{
    size_t length = 0;
    FREED char *start = file_read(path, strlen(key), &length);
    return length == strlen(key) ? table_read(path, (const char *[]){key, NULL}) : (Table){0};
}

HandEdits hand_edits_read(const char *out, const char *name, const char *key)
{
    HandEdits edits = {.path = text_format("%s/%s", out, name),
                       .markers_path = text_format("%s/" MARKER_FOLDER "/%s", out, name),
                       .key = key};
    edits.current = read_if_there(edits.path, key);
    edits.markers = read_if_there(edits.markers_path, key);
    return edits;
}

void hand_edits_free(HandEdits *edits)
{
    table_free(&edits->current);
    table_free(&edits->markers);
    free(edits->path);
    free(edits->markers_path);
}

// Two of a lab's items may have one title, and a spreadsheet adds columns that have none.
static int first_column(const Table *table, const char *heading)
{
    for (int i = 0; *heading && i < table->header.count; i++)
        if (strcasecmp(csv_unguarded(table->header.cells[i].text), heading) == 0)
            return i;
    return -1;
}

static const char *text_at(const Table *table, const Row *row, const char *heading)
{
    const int column = first_column(table, heading);
    return column < 0 ? NULL : csv_unguarded(row->cells[column].text);
}

static const Row *row_called(const Table *table, const char *key, const char *name, int guess)
{
    const int column = first_column(table, key);
    for (int i = 0; i < table->count; i++) {
        const Row *row = &table->rows[(guess + i) % table->count];
        if (strcmp(csv_unguarded(row->cells[column].text), name) == 0)
            return row;
    }
    return NULL;
}

const Row *hand_edits_row(const HandEdits *edits, const char *name, int guess)
{
    return row_called(&edits->current, edits->key, name, guess);
}

static bool is_same(const char *text, const char *other)
{
    double number, other_number;
    return strcmp(text, other) == 0 ||
           (text_to_number(text, &number) && text_to_number(other, &other_number) &&
            number == other_number);
}

// Without the marker's copy, its score is still the sum of the items' points, which follow `log`.
static bool is_sum_of_items(const Table *table, const Row *row, const char *score)
{
    const int log = first_column(table, "log"), end = table->header.count;
    double sum = 0, points;
    int column = log + 1;
    for (; log >= 0 && column < end; column++) {
        const char *text = row->cells[column].text;
        if (!text_to_number(text + (*text == '-'), &points))
            break;
        sum += *text == '-' ? -points : points;
    }
    if (log < 0 || log + 1 == end)
        return true; // there is no telling
    return column == log + 1 ? !*score : text_to_number(score, &points) && points == sum;
}

static const char *after_by_hand(const char *reason)
{
    if (!reason || !text_starts_with(reason, BY_HAND))
        return NULL;
    reason += strlen(BY_HAND);
    return reason + strspn(reason, ": ");
}

const char *hand_edit(const HandEdits *edits, const Row *row, const char *heading)
{
    const Table *current = &edits->current;
    const char *text = text_at(current, row, heading);
    const char *reason = after_by_hand(text_at(current, row, "reason"));
    const bool is_score = strcmp(heading, "score") == 0;
    if (!text || (is_score && reason))
        return text;
    if (edits->markers.count == 0)
        return is_score && !is_sum_of_items(current, row, text) ? text : NULL;
    if (reason && strcmp(heading, "reason") == 0)
        text = reason;
    const Row *markers = row_called(&edits->markers, edits->key, text_at(current, row, edits->key),
                                    (int)(row - current->rows));
    const char *written = markers ? text_at(&edits->markers, markers, heading) : NULL;
    return is_same(text, written ? written : "") ? NULL : text;
}

typedef struct {
    const HandEdits *edits;
    Table fresh;
    int *added, added_count; // the instructor's own columns
    FILE *file;
} Carrying;

static void find_added_columns(Carrying *carrying)
{
    const Table *current = &carrying->edits->current;
    carrying->added = list_new((size_t)current->header.count + 1, sizeof(int));
    for (int i = 0; i < current->header.count; i++) {
        const char *heading = csv_unguarded(current->header.cells[i].text);
        bool has_text = *heading;
        for (const Row *row = current->rows; row < current->rows + current->count; row++)
            has_text = has_text || *row->cells[i].text;
        if (has_text && first_column(&carrying->fresh, heading) < 0 &&
            first_column(&carrying->edits->markers, heading) < 0)
            carrying->added[carrying->added_count++] = i;
    }
}

static void put_typed(FILE *file, const char *text)
{
    double number;
    if (text_to_number(text, &number) && !strchr(text, ','))
        fputs(text, file);
    else if (*text)
        csv_put_text(file, text);
}

// What stays of the old row's cell, or NULL. `fresh` is NULL if the marker no longer has that row.
static const char *kept_text(const HandEdits *edits, const Row *old, const char *heading,
                             const Cell *fresh)
{
    bool stays = !fresh && strcmp(heading, edits->key) == 0;
    if (strcmp(heading, "max_score") == 0) // that a typed score was given out of
        stays = !fresh || hand_edit(edits, old, "score");
    else if (strcmp(heading, "id") == 0) // which only the instructor can have filled in
        stays = edits->markers.count == 0 && fresh && !*fresh->text;
    return stays ? text_at(&edits->current, old, heading) : hand_edit(edits, old, heading);
}

// Either row may be NULL.
static void put_cell(const Carrying *carrying, const Row *fresh, const Row *old, int column)
{
    const HandEdits *edits = carrying->edits;
    const char *heading = csv_unguarded(carrying->fresh.header.cells[column].text);
    const bool is_by_hand = old && hand_edit(edits, old, "score");
    const char *typed = old && first_column(&carrying->fresh, heading) == column
                            ? kept_text(edits, old, heading, fresh ? &fresh->cells[column] : NULL)
                            : NULL;
    if (is_by_hand && strcmp(heading, "reason") == 0) {
        const char *reason = typed ? typed : fresh ? csv_unguarded(fresh->cells[column].text) : "";
        FREED char *text = text_format(BY_HAND "%s%s", *reason ? ": " : "", reason);
        csv_put_text(carrying->file, text);
    } else if (typed) {
        put_typed(carrying->file, typed);
    } else if (fresh) {
        csv_put_cell(carrying->file, &carrying->fresh, &fresh->cells[column]);
    }
}

static void put_row(const Carrying *carrying, const Row *fresh, const Row *old)
{
    for (int i = 0; i < carrying->fresh.header.count; i++) {
        fputs(i > 0 ? "," : "", carrying->file);
        put_cell(carrying, fresh, old, i);
    }
    for (int i = 0; i < carrying->added_count; i++) {
        fputc(',', carrying->file);
        put_typed(carrying->file, old ? csv_unguarded(old->cells[carrying->added[i]].text) : "");
    }
    fputc('\n', carrying->file);

    const HandEdits *edits = carrying->edits;
    const char *score = old ? hand_edit(edits, old, "score") : NULL;
    const char *markers = fresh ? text_at(&carrying->fresh, fresh, "score") : NULL;
    if (score)
        printf("Kept, as given by hand: %s for %s. %s%s.\n", *score ? score : "no mark",
               text_at(&edits->current, old, edits->key),
               fresh ? "The marker gives " : "No submission has that name",
               !fresh     ? ""
               : *markers ? markers
                          : "no mark");
}

static bool has_mark_or_comment(const HandEdits *edits, const Row *row)
{
    const char *const texts[] = {hand_edit(edits, row, "score"), hand_edit(edits, row, "reason"),
                                 text_at(&edits->current, row, "comment")};
    for (size_t i = 0; i < LENGTH_OF(texts); i++)
        if (texts[i] && *texts[i])
            return true;
    return false;
}

void hand_edits_carry(const HandEdits *edits, const char *markers_new, const char *path)
{
    const Table *current = &edits->current;
    Carrying carrying = {.edits = edits, .fresh = read_if_there(markers_new, edits->key)};
    const Table *fresh = &carrying.fresh;
    carrying.file = csv_create(path);
    find_added_columns(&carrying);
    for (int i = 0; i < fresh->header.count; i++) {
        fputs(i > 0 ? "," : "", carrying.file);
        csv_put_cell(carrying.file, fresh, &fresh->header.cells[i]);
    }
    for (int i = 0; i < carrying.added_count; i++) {
        fputc(',', carrying.file);
        put_typed(carrying.file, csv_unguarded(current->header.cells[carrying.added[i]].text));
    }
    fputc('\n', carrying.file);

    bool *is_carried = list_new((size_t)current->count + 1, sizeof(bool));
    for (int i = 0; i < fresh->count; i++) {
        const Row *old = hand_edits_row(edits, text_at(fresh, &fresh->rows[i], edits->key), i);
        put_row(&carrying, &fresh->rows[i], old);
        is_carried[old ? old - current->rows : current->count] = true;
    }
    for (int i = 0; i < current->count; i++)
        if (!is_carried[i] && has_mark_or_comment(edits, &current->rows[i]))
            put_row(&carrying, NULL, &current->rows[i]);
    csv_close(carrying.file, path);
    free(is_carried);
    free(carrying.added);
    table_free(&carrying.fresh);
}
