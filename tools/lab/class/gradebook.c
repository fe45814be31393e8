#include "gradebook.h"

#include "../code/filenames.h"
#include "files.h"
#include "gradebook_file.h"
#include "list.h"
#include "scores.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef enum {
    NO_WORK,
    NO_MARK,
    GRADED,
    CLOSED,
    NO_ROW,
    NO_ID,
    REPLACED,
    GUARDED,
    UNGUARDED,
    TOPIC_COUNT
} Topic;

static const char *const topics[] = {
    [NO_WORK] = "Left as they were, since marks.csv has no row for them",
    [NO_MARK] = "Left as they were, since their score in marks.csv is empty",
    [GRADED] = "NOT ENTERED, since they have another grade already (REPLACE=yes enters them)",
    [CLOSED] = "NOT ENTERED, since the cell is locked or holds something other than points",
    [NO_ROW] = "NOT ENTERED, since the gradebook has no row for them",
    [NO_ID] = "NOT ENTERED, since files.csv has no id for a submission spelled like this",
    [REPLACED] = "Replaced",
    [GUARDED] = "Given an apostrophe, so that a spreadsheet takes it for text",
    [UNGUARDED] =
        "Left as it was, since the upload reads it; a spreadsheet may run it as a formula",
};

typedef struct {
    GradebookFile book;
    Scores scores;
    Filling filling;
    double factor;
    int matched, entered, same;
    struct {
        FILE *stream;
        char *text;
        size_t length;
    } notes[TOPIC_COUNT];
} Transfer;

static FILE *notes_on(Transfer *transfer, Topic topic)
{
    FILE **stream = &transfer->notes[topic].stream;
    if (!*stream)
        *stream = open_memstream(&transfer->notes[topic].text, &transfer->notes[topic].length);
    if (!*stream)
        give_up("out of memory");
    return *stream;
}

static double find_factor(const Transfer *transfer)
{
    const GradebookFile *book = &transfer->book;
    const char *heading = book->table.header.cells[book->grade].text;
    const double ours = transfer->scores.maximum;
    double theirs;
    if (!*book->maximum && !transfer->filling.scale)
        return 1;
    if (!text_to_number(book->maximum, &theirs) || theirs == 0)
        give_up("%s gives \"%s\" as the maximum of \"%s\". Set that to %g in %s, and download it "
                "again.",
                book->table.path, book->maximum, heading, ours, book_system(book));
    if (theirs != ours && !transfer->filling.scale)
        give_up("the lab is out of %g, and \"%s\" in %s is out of %g. Nothing was written. Give "
                "SCALE=yes to scale the scores, or change the maximum in %s.",
                ours, heading, book->table.path, theirs, book_system(book));
    return theirs / ours;
}

// With the decimal sign that the file uses.
static char *format_grade(const GradebookFile *book, double grade)
{
    char *text = text_format("%.2f", grade);
    char *point = strchr(text, '.'), *end = point + 2;
    while (*end == '0')
        *end-- = '\0';
    *point = (char)(end == point ? '\0' : strchr(book->maximum, ',') ? ',' : '.');
    return text;
}

static bool is_ungraded(const char *text)
{
    return !*text || strcmp(text, "-") == 0 || strcasecmp(text, "Needs Grading") == 0 ||
           strcasecmp(text, "In Progress") == 0;
}

// Blackboard writes "Needs Grading(7.00)" for a new attempt after one that has a grade.
static bool is_points(const char *text)
{
    double number;
    return text_to_number(text, &number) || strncasecmp(text, "Needs Grading", 13) == 0;
}

static void enter(Transfer *transfer, const Row *row, const char *student, const Score *score)
{
    Cell *cell = &row->cells[transfer->book.grade];
    const double grade = round(score->points * transfer->factor * 100) / 100;
    double old;
    if (text_to_number(cell->text, &old) && fabs(old - grade) < 0.005) {
        transfer->same++;
        return;
    }
    FREED char *text = format_grade(&transfer->book, grade);
    const bool is_free = is_ungraded(cell->text);
    const bool is_closed =
        book_is_locked(&transfer->book, row) || (!is_free && !is_points(cell->text));
    const Topic topic = is_closed ? CLOSED : transfer->filling.replace ? REPLACED : GRADED;
    if (is_closed || !is_free)
        fprintf(notes_on(transfer, topic), "  %s: \"%s\" there, %s here\n", student, cell->text,
                text);
    if (is_closed || (!is_free && topic == GRADED))
        return;
    cell->replacement = text_format("%s", text);
    transfer->entered++;
}

static bool is_formula(const char *text)
{
    double number;
    if (!*text || !strchr("=+-@", *text) || !text[1])
        return false;
    if (*text != '=' && text_to_number(text + 1, &number))
        return false;
    // Canvas makes such a name text itself, as ="name". A quote inside would end that early.
    const char *closing = strncmp(text, "=\"", 2) == 0 ? strchr(text + 2, '"') : NULL;
    return !closing || closing[1];
}

static void guard_text(Transfer *transfer, const Row *row)
{
    const Row *header = &transfer->book.table.header;
    for (int i = 0; i < header->count; i++) {
        if (!is_formula(row->cells[i].text))
            continue;
        row->cells[i].guarded = !book_reads_back(&transfer->book, i);
        fprintf(notes_on(transfer, row->cells[i].guarded ? GUARDED : UNGUARDED), "  line %d: %s\n",
                row->line, header->cells[i].text);
    }
}

static void fill_row(Transfer *transfer, const Row *row)
{
    const char *id = book_id(&transfer->book, row);
    if (!*id)
        return;
    guard_text(transfer, row);
    FREED char *student = book_student(&transfer->book, row);
    Score *score = scores_find(&transfer->scores, id);
    if (score) {
        score->has_row = true;
        transfer->matched++;
    }
    if (score && score->given)
        enter(transfer, row, student, score);
    else
        fprintf(notes_on(transfer, score ? NO_MARK : NO_WORK), "  %s\n", student);
}

static void note_those_without_rows(Transfer *transfer)
{
    const Scores *scores = &transfer->scores;
    for (const Score *score = scores->list; score < scores->list + scores->count; score++) {
        if (score->has_row)
            continue;
        FILE *notes = notes_on(transfer, *score->id ? NO_ROW : NO_ID);
        if (score->given)
            fprintf(notes, "  %s: %g\n", score->submission, score->points);
        else
            fprintf(notes, "  %s: no mark\n", score->submission);
    }
}

static void require_a_match(const Transfer *transfer, const char *folder)
{
    const char *last_id = transfer->scores.list[transfer->scores.count - 1].id;
    if (transfer->matched > 0)
        return;
    if (!*last_id)
        give_up("%s/files.csv gives no student an id, as the download had none in its names. Fill "
                "in that column with the ids of %s.",
                folder, book_system(&transfer->book));
    give_up("no student of %s has an id in %s/files.csv, such as %s. Is it of another class or "
            "assignment? Nothing was written.",
            transfer->book.table.path, folder, last_id);
}

// The ending stays, since that is how Blackboard tells tabs from commas.
static char *write_copy(const Table *table, const char *folder)
{
    const char *name = name_of(table->path);
    char *path = text_format("%s/upload-%s", folder, name);
    for (int number = 2; !table_write_new(table, path); number++) {
        free(path);
        path = text_format("%s/upload-%d-%s", folder, number, name);
    }
    return path;
}

static void report(Transfer *transfer, const char *copy)
{
    for (int i = 0; i < TOPIC_COUNT; i++) {
        if (!transfer->notes[i].stream)
            continue;
        fclose(transfer->notes[i].stream);
        printf("%s:\n%s", topics[i], transfer->notes[i].text);
        free(transfer->notes[i].text);
    }
    const GradebookFile *book = &transfer->book;
    if (!*book->maximum)
        printf("The file gives no maximum. See that it is %g in %s.\n", transfer->scores.maximum,
               book_system(book));
    if (transfer->factor != 1)
        printf("Scores out of %g are scaled to %s.\n", transfer->scores.maximum, book->maximum);
    printf("Entered %d of %d under \"%s\"", transfer->entered, transfer->scores.count,
           book->table.header.cells[book->grade].text);
    if (transfer->same > 0)
        printf(", and %d had that grade already", transfer->same);
    printf(".\nUpload this to %s: %s\n", book_system(book), copy);
}

int fill_gradebook(const char *path, const char *folder, Filling filling)
{
    Transfer transfer = {.filling = filling};
    transfer.book = book_read(path, filling.column && *filling.column ? filling.column : NULL);
    transfer.scores = scores_read(folder);
    transfer.factor = find_factor(&transfer);
    for (int i = 0; i < transfer.book.table.count; i++)
        fill_row(&transfer, &transfer.book.table.rows[i]);
    require_a_match(&transfer, folder);
    note_those_without_rows(&transfer);
    FREED char *copy = write_copy(&transfer.book.table, folder);
    report(&transfer, copy);
    scores_free(&transfer.scores);
    book_free(&transfer.book);
    return EXIT_SUCCESS;
}
