#include "hand_edits.h"

#include "encoding.h"
#include "files.h"
#include "list.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

// Without the marker's copy, its score is still on the last line of the student's log.
static bool is_score_in_log(const HandEdits *edits, const Row *row, const char *score)
{
    const char *name = row_text(&edits->current, row, "log");
    if (name && !*name)
        return !*score; // the instructor's own row
    FREED char *path = text_format("%s/%s", edits->folder, name ? name : "");
    FREED char *log = name ? file_read(path, MOST_LOG_BYTES, NULL) : NULL;
    if (!log || !*log)
        return true; // there is no telling
    const char *last = line_start(log, log + strlen(log) - 1);
    last += text_starts_with(last, "Total: ") ? strlen("Total: ") : strlen(last);
    FREED char *total = text_format("%.*s", (int)strcspn(last, "/"), last);
    return cells_agree(score, total);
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
    if (cells_agree(text, written ? written : ""))
        return NULL;
    const char *lines = row_lines(current, row, heading);
    return text == reason ? after_by_hand(lines) : lines;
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

// A column that has been deleted says nothing either way.
static bool has_points_of(const Table *earlier, const Row *then, const Table *current,
                          const Row *row)
{
    for (int i = 0; i < earlier->header.count; i++) {
        const char *heading = csv_unguarded(earlier->header.cells[i].text);
        const char *text = row_text(current, row, heading);
        if (text && strcmp(heading, "log") != 0 && strcmp(heading, "reason") != 0 &&
            !cells_agree(text, row_text(earlier, then, heading)))
            return false;
    }
    return true;
}

// The marker's words from then are not the instructor's, and their place goes to today's.
static void renew_reason(const HandEdits *edits, const Row *row, const char *then)
{
    const Table *current = &edits->current;
    const char *typed = hand_edit(edits, row, "reason");
    const Row *markers = submission_row(&edits->markers, row_submission(current, row), 0);
    if (!typed || !*typed || !then || strcmp(typed, then) != 0)
        return;
    FREED char *reason =
        text_format("%s%s", after_by_hand(row_text(current, row, "reason")) ? BY_HAND ": " : "",
                    markers ? row_text(&edits->markers, markers, "reason") : "");
    row_set(current, row, "reason", reason);
}

// A spreadsheet that stayed open during a run saves the marks from before it.
static void compare_with_earlier(const HandEdits *edits, const char *folder)
{
    const Table *current = &edits->current;
    FREED char *path = text_format("%s/" MARKER_FOLDER "/marks.csv", folder);
    Table earlier = results_table_read(path);
    for (int i = 0; i < current->count; i++) {
        const Row *row = &current->rows[i];
        const Row *then = submission_row(&earlier, row_submission(current, row), i);
        if (!then)
            continue;
        if (hand_edit(edits, row, "score") && !after_by_hand(row_text(current, row, "reason")) &&
            has_points_of(&earlier, then, current, row))
            give_up("%s, line %d: that row is an earlier run's. Was the file open in a spreadsheet "
                    "during the last? Delete the row and mark again, or to keep its score, start "
                    "its reason with \"" BY_HAND "\".",
                    edits->path, row->line);
        renew_reason(edits, row, row_text(&earlier, then, "reason"));
    }
    table_free(&earlier);
}

static void compare_with_earlier_runs(const HandEdits *edits, const char *out)
{
    FREED char *lab = results_lab(edits->folder);
    for (int number = lab ? results_last_earlier(out) : 0; number > 0; number--) {
        FREED char *folder = results_earlier(out, number);
        FREED char *its_lab = results_lab(folder);
        if (its_lab && strcmp(its_lab, lab) == 0)
            compare_with_earlier(edits, folder);
    }
}

// A submission has a row for each of its files. What is changed in one holds for all.
static void spread_changes(const HandEdits *edits, const Table *written, const char *heading)
{
    const Table *current = &edits->current;
    for (int i = 0; heading_column(current, heading) >= 0 && i < current->count; i++) {
        const Row *row = &current->rows[i];
        const char *submission = row_submission(current, row);
        const Row *before = submission_row(written, submission, i);
        const char *was = before ? row_text(written, before, heading) : "";
        const char *text = row_text(current, row, heading);
        if (!*submission || strcmp(text, was) == 0)
            continue;
        for (const Row *other = current->rows; other < current->rows + current->count; other++) {
            if (strcmp(row_submission(current, other), submission) != 0)
                continue;
            const char *its = row_text(current, other, heading);
            if (strcmp(its, was) == 0)
                row_set(current, other, heading, text);
            else if (strcasecmp(its, text) != 0)
                give_up("%s, line %d: \"%s\" has the %s %s, and above it has %s.", edits->path,
                        other->line, submission, heading, its, text);
        }
    }
}

static void settle_files(const HandEdits *edits)
{
    FREED char *path = text_format("%s/" FILES_AS_WRITTEN, edits->folder);
    Table written = results_table_read(path);
    spread_changes(edits, &written, "id");
    spread_changes(edits, &written, "name");
    table_free(&written);
}

HandEdits hand_edits_read(const char *out, const char *folder, const char *name)
{
    HandEdits edits = {.folder = text_format("%s", folder),
                       .path = text_format("%s/%s", folder, name),
                       .markers_path = text_format("%s/" MARKER_FOLDER "/%s", folder, name)};
    edits.current = results_table_read(edits.path);
    edits.markers = results_table_read(edits.markers_path);
    const bool has_marks = strcmp(name, "marks.csv") == 0;
    const char *const needed[] = {SUBMISSION, has_marks ? "score" : "id"};
    for (size_t i = 0; i < LENGTH_OF(needed) && edits.current.header.count > 0; i++)
        if (heading_column(&edits.current, needed[i]) < 0)
            give_up("%s has no column called \"%s\".", edits.path, needed[i]);
    submissions_restore(&edits.current, &edits.markers);
    if (has_marks)
        compare_with_earlier_runs(&edits, out);
    else
        settle_files(&edits);
    return edits;
}

// The bytes do not say which of the old code pages a spreadsheet saved it in.
void hand_edits_warn_of_encoding(const HandEdits *edits)
{
    const Table *table = &edits->current;
    if (table->width == 1 && !text_is_utf8((const char *)table->bytes, table->length))
        printf("%s%s is not UTF-8, so it is read as Windows-1252. Check the accents in your "
               "comments, and save it as \"CSV UTF-8\".%s\n",
               YELLOW, edits->path, RESET);
}

void hand_edits_free(HandEdits *edits)
{
    table_free(&edits->current);
    table_free(&edits->markers);
    free(edits->folder);
    free(edits->path);
    free(edits->markers_path);
}
