#include "results.h"

#include "../marking/grade.h"
#include "../report/mark_sheet.h"
#include "files.h"
#include "merge_marks.h"
#include "results_folder.h"
#include "summary.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *const uses[] = {[MARKED] = "marked",
                                   [EARLIER_ATTEMPT] = "earlier attempt",
                                   [NOT_WORK] = "not work",
                                   [NOBODYS] = "belongs to nobody"};

// The number keeps apart names that differ only in what has been cut or replaced.
static char *log_name(const Download *download, int index)
{
    const char *name = download->students[index].submission;
    FREED char *clean = text_clean(name, strnlen(name, 60));
    for (char *at = clean; (at = strpbrk(at, "\n\t"));)
        *at = ' ';
    return text_format("logs/%03d-%s.log", index + 1, clean);
}

static void print_attempts(const Student *student)
{
    bool is_late = false, has_earlier = false;
    for (int i = 0; i < student->count; i++) {
        is_late |= student->entries[i].is_late && student->entries[i].use != EARLIER_ATTEMPT;
        has_earlier |= student->entries[i].use == EARLIER_ATTEMPT;
    }
    if (has_earlier)
        puts("Of several attempts, the latest counts.");
    for (const Entry *entry = student->entries;
         student->count > 1 && entry < student->entries + student->count; entry++) {
        FREED char *file = text_clean(entry->file, strlen(entry->file));
        printf("  %-15s  %s\n", uses[entry->use], file);
    }
    if (is_late)
        puts("The download says that it was late. No points are taken for that.");
}

static void write_log(const char *out, const Lab *lab, const Download *download, int index,
                      const Marks *marks)
{
    FREED char *name = log_name(download, index);
    FREED char *path = text_format("%s/%s", out, name);
    FILE *file = csv_create(path);
    fflush(stdout);
    const int terminal = dup(STDOUT_FILENO);
    dup2(fileno(file), STDOUT_FILENO);
    print_attempts(&download->students[index]);
    marks_print(lab, marks);
    const bool failed = fflush(stdout) != 0 || ferror(stdout);
    const int cause = errno;
    dup2(terminal, STDOUT_FILENO);
    close(terminal);
    if (failed)
        give_up("cannot write %s: %s", path, strerror(cause));
    csv_close(file, path);
}

static void put_text(FILE *file, const char *text, char end)
{
    csv_put_text(file, text);
    fputc(end, file);
}

// An empty cell, not a 0, for a mark that was never given.
static void put_points(FILE *file, const Marks *marks, int points, char end)
{
    if (marks->given)
        fprintf(file, "%d", points);
    fputc(end, file);
}

// The newest that anyone was marked by.
static const Lab *lab_of_class(LabEditions *editions, const Marks *const *marks, int count)
{
    const Marks *newest = NULL;
    for (int i = 0; i < count; i++)
        if (marks[i]->given && (!newest || marks[i]->edition > newest->edition))
            newest = marks[i];
    return newest ? marks_lab(editions, newest) : &editions->usual->lab;
}

typedef struct {
    const char *titles[TODAYS_EDITION * MAX_ITEMS];
    int count;
} Columns;

static void add_columns(Columns *columns, const Lab *lab)
{
    for (const Item *item = lab->items; item < lab->items + lab->item_count; item++) {
        int at = 0;
        while (at < columns->count && strcmp(columns->titles[at], item->title) != 0)
            at++;
        if (at == columns->count)
            columns->titles[columns->count++] = item->title;
    }
}

// Editions may have their items in another order. One that a student's lab lacks is left empty.
static void put_item(FILE *file, const Lab *lab, const Marks *marks, const char *title, char end)
{
    for (int i = 0; i < lab->item_count; i++)
        if (strcmp(lab->items[i].title, title) == 0) {
            put_points(file, marks, marks->outcomes[i].points, end);
            return;
        }
    fputc(end, file);
}

static void write_marks(const char *path, LabEditions *editions, const Download *download,
                        const Marks *const *marks)
{
    const Lab *lab = lab_of_class(editions, marks, download->count);
    Columns items = {0};
    add_columns(&items, lab);
    for (int row = 0; row < download->count; row++)
        if (marks[row]->given)
            add_columns(&items, marks_lab(editions, marks[row]));

    FILE *file = csv_create(path);
    const int columns = items.count + (lab->challenge != NULL);
    fputs("submission,score,max_score,reason,log,", file);
    for (int i = 0; i < items.count; i++)
        put_text(file, items.titles[i], i + 1 < columns ? ',' : '\n');
    if (lab->challenge)
        put_text(file, STAGE_BROKEN, '\n');
    for (int row = 0; row < download->count; row++) {
        const Lab *own = marks[row]->given ? marks_lab(editions, marks[row]) : lab;
        FREED char *log = log_name(download, row);
        put_text(file, download->students[row].submission, ',');
        put_points(file, marks[row], marks[row]->score, ',');
        fprintf(file, "%d,", own->points);
        put_text(file, marks[row]->reason, ',');
        put_text(file, log, ',');
        for (int i = 0; i < items.count; i++)
            put_item(file, own, marks[row], items.titles[i], i + 1 < columns ? ',' : '\n');
        if (lab->challenge)
            put_points(file, marks[row], -marks[row]->taken_for_stage, '\n');
    }
    csv_close(file, path);
}

static void put_file(FILE *file, const char *name, const Student *student, const char *use)
{
    put_text(file, name, ',');
    put_text(file, student->submission, ',');
    put_text(file, student->name, ',');
    put_text(file, student->id, ',');
    put_text(file, use, '\n');
}

// `submission` is as a table reads it back. Without the marker's copy, any id may have been typed.
static Student as_corrected(Student student, const char *submission, const HandEdits *edits)
{
    const char *name = hand_edit_of(edits, submission, "name");
    const char *id = hand_edit_of(edits, submission, "id");
    const Row *row = submission_row(&edits->current, submission, 0);
    if (row && edits->markers.count == 0 && *row_text(&edits->current, row, "id"))
        id = row_text(&edits->current, row, "id");
    student.name = name ? name : student.name;
    student.id = id ? id : student.id;
    return student;
}

// Those who are no longer in the download, and for whom something was typed.
static void put_absent(FILE *file, const Typed *typed, const Table *marks, const Table *marked)
{
    const Table *old = &typed->files.current;
    for (const Row *row = old->rows; row < old->rows + old->count; row++) {
        const char *submission = row_submission(old, row), *name = row_text(old, row, "name");
        if (!*submission || submission_row(old, submission, 0) != row ||
            submission_row(marked, submission, 0) ||
            !(submission_row(marks, submission, 0) ||
              hand_edit_of(&typed->files, submission, "id") ||
              hand_edit_of(&typed->files, submission, "name")))
            continue;
        const Student student = {submission, name ? name : "", row_text(old, row, "id"), NULL, 0};
        const Student corrected = as_corrected(student, submission, &typed->files);
        put_file(file, "", &corrected, "not in the download");
    }
}

static void put_files(FILE *file, const Download *download, const Table *marked,
                      const HandEdits *edits)
{
    fputs("file,submission,name,id,use\n", file);
    for (int row = 0; row < download->count; row++) {
        const Student student = as_corrected(download->students[row],
                                             row_submission(marked, &marked->rows[row]), edits);
        for (const Entry *entry = student.entries; entry < student.entries + student.count; entry++)
            put_file(file, entry->file, &student, uses[entry->use]);
    }
    for (int i = 0; i < download->entry_count; i++)
        if (download->entries[i].use == NOBODYS)
            put_file(file, download->entries[i].file, &(Student){"", "", "", NULL, 0},
                     uses[NOBODYS]);
}

// An earlier release left no note of its lab, but each of its logs starts with that.
static bool is_of_lab(const char *out, const Lab *lab)
{
    FREED char *logs = text_format("%s/logs", out);
    FREED char *id = results_lab(out);
    if (id)
        return strcmp(id, lab->id) == 0;
    FREED char *heading = text_format("%s: ", lab->id);
    Sources reports = {0};
    sources_read(&reports, logs, "");
    const char *first = reports.count > 0 ? reports.list[0].text : "";
    const char *at = strstr(first, heading);
    const bool is_same = at && at == line_start(first, at);
    sources_free(&reports);
    return is_same;
}

// One OUT may serve one lab after another, and then the first again.
Typed results_read_typed(const char *out, const Lab *lab)
{
    const int last = results_last_earlier(out);
    for (int number = last + 1; number > 0; number--) {
        FREED char *run = number > last ? text_format("%s", out) : results_earlier(out, number);
        if (is_of_lab(run, lab))
            return (Typed){hand_edits_read(out, run, "marks.csv"),
                           hand_edits_read(out, run, "files.csv")};
    }
    return (Typed){0};
}

void results_free_typed(Typed *typed)
{
    hand_edits_free(&typed->marks);
    hand_edits_free(&typed->files);
}

static void write_tables(const char *folder, LabEditions *editions, const Download *download,
                         const Marks *const *marks, const Typed *typed)
{
    FREED char *note = text_format("%s/" LAB_NOTE, folder);
    FREED char *markers_marks = text_format("%s/" MARKER_FOLDER "/marks.csv", folder);
    FREED char *markers_files = text_format("%s/" MARKER_FOLDER "/files.csv", folder);
    FREED char *marks_path = text_format("%s/marks.csv", folder);
    FREED char *files_path = text_format("%s/files.csv", folder);
    folder_make_above(note);
    file_write(note, editions->usual->lab.id, strlen(editions->usual->lab.id));
    write_marks(markers_marks, editions, download, marks);
    merge_marks(&typed->marks, markers_marks, marks_path);

    Table merged = results_table_read(marks_path), marked = results_table_read(markers_marks);
    FILE *file = csv_create(markers_files);
    put_files(file, download, &marked, &(HandEdits){0});
    csv_close(file, markers_files);
    file = csv_create(files_path);
    put_files(file, download, &marked, &typed->files);
    put_absent(file, typed, &merged, &marked);
    csv_close(file, files_path);
    size_t length = 0;
    FREED char *bytes = stream_read(fopen(files_path, "rbe"), files_path, &length);
    FREED char *as_written = text_format("%s/" FILES_AS_WRITTEN, folder);
    file_write(as_written, bytes, length);
    table_free(&merged);
    table_free(&marked);
}

void results_write(const char *out, LabEditions *editions, const Download *download,
                   const Marks *const *marks, const Typed *typed)
{
    FREED char *before = text_format("%s/marks.csv", out);
    const char *from = typed->marks.current.header.count > 0 ? typed->marks.path : NULL;
    const bool is_from_before = from && strcmp(from, before) == 0;
    if (file_exists(before) && !is_from_before)
        printf("Nothing typed into %s is carried over: it holds no marks of this lab.\n", before);
    if (from && !is_from_before)
        printf("What was typed for this lab is taken from %s\n", from);
    if (from && typed->marks.markers.count == 0)
        printf("%s is from an earlier release, so a reason typed into it is not carried over.\n",
               from);
    hand_edits_warn_of_encoding(&typed->marks);
    FREED char *folder = results_begin(out);
    FREED char *logs = text_format("%s/logs", folder);
    FREED char *summary = text_format("%s/summary.txt", folder);
    folder_make(logs);
    for (int i = 0; i < download->count; i++)
        write_log(folder, marks_lab(editions, marks[i]), download, i, marks[i]);
    summary_write(summary, lab_of_class(editions, marks, download->count), marks, download->count);
    write_tables(folder, editions, download, marks, typed);
    results_commit(out);
    printf("Wrote %s/marks.csv, with files.csv, summary.txt and a log for each in %s/logs\n", out,
           out);
}
