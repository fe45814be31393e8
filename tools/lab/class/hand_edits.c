#include "hand_edits.h"

#include "files.h"
#include "list.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_same(const char *text, const char *other)
{
    double number, other_number;
    return strcmp(text, other) == 0 ||
           (text_to_number(text, &number) && text_to_number(other, &other_number) &&
            number == other_number);
}

// Without the marker's copy, its score is still on the last line of the student's log.
static bool is_score_in_log(const HandEdits *edits, const Row *row, const char *score)
{
    const char *name = row_text(&edits->current, row, "log");
    if (name && !*name)
        return !*score; // the instructor's own row
    FREED char *path = text_format("%s/%s", edits->out, name ? name : "");
    FREED char *log = name ? file_read(path, MOST_LOG_BYTES, NULL) : NULL;
    if (!log || !*log)
        return true; // there is no telling
    const char *last = line_start(log, log + strlen(log) - 1);
    last += text_starts_with(last, "Total: ") ? strlen("Total: ") : strlen(last);
    FREED char *total = text_format("%.*s", (int)strcspn(last, "/"), last);
    return is_same(score, total);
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
    const char *text = row_text(current, row, heading);
    const char *reason = after_by_hand(row_text(current, row, "reason"));
    const bool is_score = strcmp(heading, "score") == 0;
    if (!text || (is_score && reason))
        return text;
    if (edits->markers.count == 0)
        return is_score && !is_score_in_log(edits, row, text) ? text : NULL;
    if (reason && strcmp(heading, "reason") == 0)
        text = reason;
    const Row *markers =
        submission_row(&edits->markers, row_submission(current, row), (int)(row - current->rows));
    const char *written = markers ? row_text(&edits->markers, markers, heading) : NULL;
    return is_same(text, written ? written : "") ? NULL : text;
}

const char *hand_edit_of(const HandEdits *edits, const char *submission, const char *heading)
{
    const Table *current = &edits->current;
    for (const Row *row = current->rows; row < current->rows + current->count; row++) {
        if (strcmp(row_submission(current, row), submission) != 0)
            continue;
        const char *typed = hand_edit(edits, row, heading);
        if (typed)
            return typed;
    }
    return NULL;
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
    if (is_same(name, saved))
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
static void restore_names(const HandEdits *edits)
{
    const Table *current = &edits->current, *markers = &edits->markers;
    char **restored = list_new((size_t)current->count + 1, sizeof *restored);
    for (int row = 0; row < current->count; row++) {
        const char *saved = row_submission(current, &current->rows[row]), *only = NULL;
        bool is_certain = !submission_row(markers, saved, row);
        for (int i = 0; is_certain && i < markers->count; i++) {
            const char *name = row_submission(markers, &markers->rows[i]);
            if (!is_saved_as(name, saved))
                continue;
            is_certain = (!only || strcmp(only, name) == 0) && !submission_row(current, name, row);
            only = name;
        }
        restored[row] = is_certain && only ? text_format("%s", only) : NULL;
    }
    for (int row = 0; row < current->count; row++) {
        Cell *cell = &current->rows[row].cells[heading_column(current, SUBMISSION)];
        if (restored[row]) {
            free(cell->text);
            cell->text = restored[row];
        }
    }
    free(restored);
}

static bool is_as_in(const Table *earlier, const Table *current, const Row *row)
{
    const Row *then = submission_row(earlier, row_submission(current, row), 0);
    for (int i = 0; then && i < earlier->header.count; i++) {
        const char *heading = csv_unguarded(earlier->header.cells[i].text);
        const char *text = row_text(current, row, heading);
        if (strcmp(heading, "log") != 0 && strcmp(heading, "reason") != 0 &&
            !(text && is_same(text, row_text(earlier, then, heading))))
            return false;
    }
    return then != NULL;
}

// A spreadsheet that stayed open during a run saves the marks from before it.
static void refuse_earlier_marks(const HandEdits *edits)
{
    const Table *current = &edits->current;
    for (int number = 1; edits->markers.count > 0; number++) {
        FREED char *folder = text_format("%s/earlier-%d", edits->out, number);
        FREED char *path = text_format("%s/" MARKER_FOLDER "/marks.csv", folder);
        if (!is_folder(folder))
            return;
        Table earlier = results_table_read(path);
        for (const Row *row = current->rows; row < current->rows + current->count; row++)
            if (hand_edit(edits, row, "score") &&
                !after_by_hand(row_text(current, row, "reason")) &&
                is_as_in(&earlier, current, row))
                give_up(
                    "%s, line %d: that row is an earlier run's. Was the file open in a spreadsheet "
                    "during the last? Delete the row and mark again, or to keep its score, start "
                    "its "
                    "reason with \"" BY_HAND "\".",
                    edits->path, row->line);
        table_free(&earlier);
    }
}

HandEdits hand_edits_read(const char *out, const char *name)
{
    HandEdits edits = {.out = out,
                       .path = text_format("%s/%s", out, name),
                       .markers_path = text_format("%s/" MARKER_FOLDER "/%s", out, name)};
    edits.current = results_table_read(edits.path);
    edits.markers = results_table_read(edits.markers_path);
    const bool has_marks = strcmp(name, "marks.csv") == 0;
    const char *const needed[] = {SUBMISSION, has_marks ? "score" : "id"};
    for (size_t i = 0; i < LENGTH_OF(needed) && edits.current.header.count > 0; i++)
        if (heading_column(&edits.current, needed[i]) < 0)
            give_up("%s has no column called \"%s\".", edits.path, needed[i]);
    restore_names(&edits);
    if (has_marks)
        refuse_earlier_marks(&edits);
    return edits;
}

void hand_edits_free(HandEdits *edits)
{
    table_free(&edits->current);
    table_free(&edits->markers);
    free(edits->path);
    free(edits->markers_path);
}
