#include "results.h"

#include "../report/mark_sheet.h"
#include "files.h"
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

static FILE *create(const char *out, const char *name)
{
    FREED char *path = text_format("%s/%s", out, name);
    FILE *file = fopen(path, "we");
    if (!file)
        give_up("cannot write %s: %s", path, strerror(errno));
    return file;
}

static void finish(FILE *file, const char *out, const char *name)
{
    const bool failed = ferror(file);
    if (fclose(file) != 0 || failed)
        give_up("cannot write %s/%s: %s", out, name, strerror(errno));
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
    FILE *file = create(out, name);
    fflush(stdout);
    const int terminal = dup(STDOUT_FILENO);
    dup2(fileno(file), STDOUT_FILENO);
    print_attempts(&download->students[index]);
    marks_print(lab, marks);
    const bool failed = fflush(stdout) != 0;
    dup2(terminal, STDOUT_FILENO);
    close(terminal);
    if (failed)
        give_up("cannot write %s/%s", out, name);
    finish(file, out, name);
}

// Quoted, and with an apostrophe before anything that a spreadsheet would take for a formula.
static void put_text(FILE *file, const char *text, char end)
{
    FREED char *clean = text_clean(text, strlen(text));
    const char first = clean[strspn(clean, " \t\n")];
    fputs(first && strchr("=+-@", first) ? "\"'" : "\"", file);
    for (const char *at = clean; *at; at++) {
        if (*at == '"')
            fputc('"', file);
        fputc(*at, file);
    }
    fprintf(file, "\"%c", end);
}

// An empty cell, not a 0, for a mark that was never given.
static void put_points(FILE *file, const Marks *marks, int points, char end)
{
    if (marks->given)
        fprintf(file, "%d", points);
    fputc(end, file);
}

static void write_marks(const char *out, const Lab *lab, const Download *download,
                        const Marks *const *marks)
{
    FILE *file = create(out, "marks.csv");
    const int columns = lab->item_count + (lab->challenge != NULL);
    fputs("submission,score,max_score,reason,log,", file);
    for (int i = 0; i < lab->item_count; i++)
        put_text(file, lab->items[i].title, i + 1 < columns ? ',' : '\n');
    if (lab->challenge)
        put_text(file, STAGE_BROKEN, '\n');
    for (int row = 0; row < download->count; row++) {
        FREED char *log = log_name(download, row);
        put_text(file, download->students[row].submission, ',');
        put_points(file, marks[row], marks[row]->score, ',');
        fprintf(file, "%d,", lab->points);
        put_text(file, marks[row]->reason, ',');
        put_text(file, log, ',');
        for (int i = 0; i < lab->item_count; i++)
            put_points(file, marks[row], marks[row]->outcomes[i].points,
                       i + 1 < columns ? ',' : '\n');
        if (lab->challenge)
            put_points(file, marks[row], -marks[row]->taken_for_stage, '\n');
    }
    finish(file, out, "marks.csv");
}

static void put_entry(FILE *file, const Entry *entry, const Student *student)
{
    put_text(file, entry->file, ',');
    put_text(file, student->submission, ',');
    put_text(file, student->name, ',');
    put_text(file, student->id, ',');
    put_text(file, uses[entry->use], '\n');
}

static void write_files(const char *out, const Download *download)
{
    FILE *file = create(out, "files.csv");
    fputs("file,submission,name,id,use\n", file);
    for (int row = 0; row < download->count; row++)
        for (int i = 0; i < download->students[row].count; i++)
            put_entry(file, &download->students[row].entries[i], &download->students[row]);
    for (int i = 0; i < download->entry_count; i++)
        if (download->entries[i].use == NOBODYS)
            put_entry(file, &download->entries[i], &(Student){"", "", "", NULL, 0});
    finish(file, out, "files.csv");
}

// Earlier marks may have been edited since, so they are moved aside with all that goes with them.
static void set_aside_earlier_run(const char *out)
{
    static const char *const parts[] = {"marks.csv", "files.csv", "summary.txt", "logs"};
    FREED char *earlier = NULL;
    for (size_t i = 0; i < sizeof parts / sizeof parts[0]; i++) {
        FREED char *from = text_format("%s/%s", out, parts[i]);
        if (access(from, F_OK) != 0)
            continue;
        for (int number = 1; !earlier; number++) {
            FREED char *unused = text_format("%s/earlier-%d", out, number);
            earlier = access(unused, F_OK) == 0 ? NULL : text_format("%s", unused);
        }
        folder_make(earlier);
        FREED char *to = text_format("%s/%s", earlier, parts[i]);
        if (rename(from, to) != 0)
            give_up("cannot move the earlier marks to %s: %s", earlier, strerror(errno));
    }
    if (earlier)
        printf("The earlier marks are now in %s\n", earlier);
}

void results_write(const char *out, const Lab *lab, const Download *download,
                   const Marks *const *marks)
{
    set_aside_earlier_run(out);
    FREED char *logs = text_format("%s/logs", out);
    FREED char *summary = text_format("%s/summary.txt", out);
    folder_make(logs);
    for (int i = 0; i < download->count; i++)
        write_log(out, lab, download, i, marks[i]);
    write_files(out, download);
    write_marks(out, lab, download, marks);
    summary_write(summary, lab, marks, download->count);
    printf("Wrote %s/marks.csv, with files.csv, summary.txt and a log for each in %s\n", out, logs);
}
