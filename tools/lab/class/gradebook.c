#include "gradebook.h"

#include "../code/filenames.h"
#include "../intake/zip.h"
#include "feedback.h"
#include "files.h"
#include "list.h"
#include "matching.h"
#include "results_folder.h"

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
    UNCERTAIN,
    TYPED,
    REPLACED,
    COMMENTED,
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
    [UNCERTAIN] = "NOT ENTERED, since it is not certain whose they are",
    [TYPED] = "Given by hand",
    [REPLACED] = "Replaced",
    [COMMENTED] = "Given no comment, since another comment is there already and stays",
    [GUARDED] = "Given an apostrophe, so that a spreadsheet takes it for text",
    [UNGUARDED] =
        "Left as it was, since the upload reads it; a spreadsheet may run it as a formula",
};

typedef struct {
    GradebookFile book;
    Scores scores;
    Filling filling;
    const char *folder;
    double factor;
    int matched, entered, same, commented;
    Sources feedback;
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

// Canvas says "N/A" of a student whom it was not set for, or whose grade is not shown.
static bool is_ungraded(const char *text)
{
    static const char *const words[] = {"",           "-", "N/A", "Needs Grading", "Needs Marking",
                                        "In Progress"};
    for (size_t i = 0; i < LENGTH_OF(words); i++)
        if (strcasecmp(text, words[i]) == 0)
            return true;
    return false;
}

// Blackboard writes "Needs Grading(7.00)" for a new attempt after one that has a grade.
static bool is_points(const char *text)
{
    double number;
    FREED char *words = text_format("%.*s", (int)strcspn(text, "("), text);
    for (size_t end = strlen(words); end > 0 && words[end - 1] == ' '; end--)
        words[end - 1] = '\0';
    return text_to_number(text, &number) || (*words && is_ungraded(words));
}

// Returns whether the copy has that grade.
static bool enter(Transfer *transfer, const Row *row, const char *student, const Score *score)
{
    Cell *cell = &row->cells[transfer->book.grade];
    const double grade = round(score->points * transfer->factor * 100) / 100;
    double old;
    if (text_to_number(cell->text, &old) && fabs(old - grade) < 0.005) {
        transfer->same++;
        return true;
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
        return false;
    cell->replacement = text_format("%s", text);
    transfer->entered++;
    return true;
}

static void give_feedback(Transfer *transfer, const Row *row, const char *student,
                          const Score *score)
{
    const GradebookFile *book = &transfer->book;
    feedback_add(&transfer->feedback, book, row, score, &transfer->scores, transfer->folder);
    const int column = book_comment_column(book);
    if (column < 0 || book_is_locked(book, row))
        return;
    Cell *cell = &row->cells[column];
    FREED char *comment = feedback_comment(score);
    if (*cell->text && (row->cells[book->grade].replacement || *score->comment) &&
        strcmp(cell->text, comment) != 0)
        fprintf(notes_on(transfer, COMMENTED), "  %s\n", student);
    if (*cell->text || !*comment)
        return;
    cell->replacement = text_format("%s", comment);
    transfer->commented++;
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

static void fill_row(Transfer *transfer, const Row *row, Score *score)
{
    if (!*book_id(&transfer->book, row))
        return;
    guard_text(transfer, row);
    if (score && score->doubt)
        return;
    FREED char *student = book_student(&transfer->book, row);
    if (score) {
        score->has_row = true;
        transfer->matched++;
    }
    if (score && score->given && score->is_by_hand)
        fprintf(notes_on(transfer, TYPED), "  %s: %g\n", student, score->points);
    if (!score || !score->given)
        fprintf(notes_on(transfer, score ? NO_MARK : NO_WORK), "  %s\n", student);
    else if (enter(transfer, row, student, score))
        give_feedback(transfer, row, student, score);
}

static void note_those_without_rows(Transfer *transfer)
{
    const Scores *scores = &transfer->scores;
    for (const Score *score = scores->list; score < scores->list + scores->count; score++) {
        if (score->has_row)
            continue;
        FILE *notes = notes_on(transfer, score->doubt ? UNCERTAIN : *score->id ? NO_ROW : NO_ID);
        FREED char *points =
            score->given ? text_format("%g", score->points) : text_format("no mark");
        fprintf(notes, "  %s: %s%s%s\n", score->submission, points, score->doubt ? "; " : "",
                score->doubt ? score->doubt : "");
    }
}

static void require_a_match(const Transfer *transfer)
{
    const char *folder = transfer->folder;
    const char *last_id = transfer->scores.list[transfer->scores.count - 1].id;
    if (transfer->matched > 0 || transfer->notes[UNCERTAIN].stream)
        return;
    if (!*last_id)
        give_up("%s/files.csv gives no student an id, as the download had none in its names. Fill "
                "in that column with the ids of %s.",
                folder, book_system(&transfer->book));
    give_up("no student of %s has an id in %s/files.csv, such as %s. Is it of another class or "
            "assignment? Nothing was written.",
            transfer->book.table.path, folder, last_id);
}

static void print_notes(Transfer *transfer)
{
    const GradebookFile *book = &transfer->book;
    for (int i = 0; i < TOPIC_COUNT; i++) {
        if (!transfer->notes[i].stream)
            continue;
        fclose(transfer->notes[i].stream);
        printf("%s:\n%s", topics[i], transfer->notes[i].text);
        free(transfer->notes[i].text);
        if (i == NO_WORK && book->system == CANVAS && !transfer->filling.roster)
            puts("  If they worked in groups, give ROSTER= the group set's roster from Canvas.");
    }
    if (!*book->maximum)
        printf("The file gives no maximum. See that it is %g in %s.\n", transfer->scores.maximum,
               book_system(book));
    if (transfer->factor != 1)
        printf("Scores out of %g are scaled to %s.\n", transfer->scores.maximum, book->maximum);
}

// A group's score is one for each member.
static int count_scores(const Transfer *transfer)
{
    int count = transfer->matched;
    for (int i = 0; i < transfer->scores.count; i++)
        count += !transfer->scores.list[i].has_row;
    return count;
}

// It is no failure if every score was there already.
static void require_an_entry(const Transfer *transfer)
{
    const Topic refusals[] = {GRADED, CLOSED, NO_ROW, NO_ID, UNCERTAIN};
    bool has_refusal = false;
    for (size_t i = 0; i < LENGTH_OF(refusals); i++)
        has_refusal = has_refusal || transfer->notes[refusals[i]].length > 0;
    fflush(stdout);
    if (transfer->entered == 0 && (has_refusal || transfer->same == 0))
        give_up("no score could be entered, for the reasons above. Nothing was written.");
}

// The copy's ending stays, since that is how Blackboard tells tabs from commas.
static void write_files(const Transfer *transfer)
{
    const GradebookFile *book = &transfer->book;
    FREED char *folder = results_begin(transfer->folder);
    FREED char *new_copy = text_format("%s/copy", folder);
    FREED char *new_zip = text_format("%s/zip", folder);
    table_write(&book->table, new_copy);
    zip_write(new_zip, &transfer->feedback);
    FREED char *zip = results_add(transfer->folder, new_zip, "feedback", "files.zip");
    FREED char *copy = results_add(transfer->folder, new_copy, "upload", name_of(book->table.path));
    folder_remove(folder);
    printf("Each student's report%s: %s\n",
           book->system == MOODLE ? ", for \"Upload multiple feedback files in a zip\"" : "", zip);
    if (transfer->entered + transfer->commented > 0)
        printf("Upload this to %s: %s\n", book_system(book), copy);
    else
        printf("%s has these grades already, so there is no need to send it %s\n",
               book_system(book), copy);
}

int fill_gradebook(const char *path, const char *folder, Filling filling)
{
    Transfer transfer = {.filling = filling, .folder = folder};
    GradebookFile *book = &transfer.book;
    *book = book_read(path, filling.column && *filling.column ? filling.column : NULL);
    if (is_folder(folder))
        results_lock(folder);
    transfer.scores = scores_read(folder);
    transfer.factor = find_factor(&transfer);
    Score **scores = match_rows(book, &transfer.scores, filling.roster);
    for (int i = 0; i < book->table.count; i++)
        fill_row(&transfer, &book->table.rows[i], scores[i]);
    free(scores);
    note_those_without_rows(&transfer);
    require_a_match(&transfer);

    print_notes(&transfer);
    printf("Entered %d of %d under \"%s\"", transfer.entered, count_scores(&transfer),
           book->table.header.cells[book->grade].text);
    if (transfer.same > 0)
        printf(", and %d had that grade already", transfer.same);
    puts(".");
    require_an_entry(&transfer);
    write_files(&transfer);
    sources_free(&transfer.feedback);
    scores_free(&transfer.scores);
    book_free(book);
    return EXIT_SUCCESS;
}
