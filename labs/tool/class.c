// Marks every submission in a folder, one process each, into marks.csv and a log apiece.
#include "common.h"
#include "files.h"
#include "marks.h"
#include "processes.h"

#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    char name[NAME_MAX + 1];
    pid_t worker;
    bool finished;
    Marks marks;
} Student;

typedef struct {
    const Grader *grader;
    const char *folder, *out;
    Student *students; // shared with the workers
    int count;
} Class;

static int is_submission(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && strcmp(entry->d_name, "__MACOSX") != 0;
}

static bool is_archive(const char *name)
{
    return text_ends_with(name, ".zip") || text_ends_with(name, ".tar.gz") ||
           text_ends_with(name, ".tgz");
}

// An archive gets a row that says to unpack it. Other loose files, such as a roster, get none.
static void enrol(Class *class)
{
    struct dirent **entries = NULL;
    const int count = scandir(class->folder, &entries, is_submission, alphasort);
    if (count < 0)
        give_up("cannot read the folder %s.", class->folder);
    class->students = mmap(NULL, (size_t)(count + 1) * sizeof(Student), PROT_READ | PROT_WRITE,
                           MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (class->students == MAP_FAILED)
        give_up("out of memory");
    FREED char *out = realpath(class->out, NULL);
    for (int i = 0; i < count; free(entries[i++])) {
        FREED char *path = text_format("%s/%s", class->folder, entries[i]->d_name);
        FREED char *real = realpath(path, NULL);
        const bool is_out = real && out && strcmp(real, out) == 0;
        if (!is_out && (is_folder(path) || is_archive(path)))
            snprintf(class->students[class->count++].name, NAME_MAX + 1, "%s", entries[i]->d_name);
    }
    free(entries);
    if (class->count == 0)
        give_up("%s holds no submissions. It needs one folder per student.", class->folder);
}

// The number keeps apart names that differ only in what has been cut or replaced.
static char *log_name(const Class *class, int index)
{
    const char *name = class->students[index].name;
    FREED char *clean = text_clean(name, strnlen(name, 60));
    for (char *at = clean; (at = strpbrk(at, "\n\t"));)
        *at = ' ';
    return text_format("logs/%03d-%s.log", index + 1, clean);
}

static void start(const Class *class, int index)
{
    Student *student = &class->students[index];
    const pid_t worker = fork_tied(SIGTERM);
    if (worker != 0) {
        student->worker = worker;
        return;
    }
    FREED char *name = log_name(class, index);
    FREED char *log = text_format("%s/%s", class->out, name);
    FREED char *path = text_format("%s/%s", class->folder, student->name);
    if (!freopen(log, "w", stdout))
        give_up("cannot write %s", log);
    marks_take(class->grader, path, &student->marks);
    marks_print(&class->grader->lab, &student->marks);
    student->finished = true;
    exit(EXIT_SUCCESS);
}

static void await_one(const Class *class, int done)
{
    const pid_t worker = wait(NULL);
    for (Student *student = class->students; student < class->students + class->count; student++) {
        if (student->worker != worker)
            continue;
        student->worker = 0;
        if (!student->finished)
            student->marks =
                (Marks){.reason = "not marked: the grader itself failed, so run it again"};
        FREED char *name = text_clean(student->name, strlen(student->name));
        FREED char *score =
            student->marks.given ? text_format("%d", student->marks.score) : text_format("-");
        printf("[%d/%d] %s/%d  %s%s%.*s\n", done, class->count, score, class->grader->lab.points,
               name, student->marks.reason[0] ? "  " : "", (int)strcspn(student->marks.reason, ":"),
               student->marks.reason);
        fflush(stdout);
    }
}

// Quoted, and with an apostrophe before anything that a spreadsheet would take for a formula.
static void append_text(char **csv, const char *text, char end)
{
    FREED char *clean = text_clean(text, strlen(text));
    const char first = clean[strspn(clean, " \t\n")];
    text_append(csv, "\"%s", first && strchr("=+-@", first) ? "'" : "");
    for (const char *at = clean; *at; at += *at == '"') {
        const int length = (int)strcspn(at, "\"");
        text_append(csv, "%.*s%s", length, at, at[length] ? "\"\"" : "");
        at += length;
    }
    text_append(csv, "\"%c", end);
}

// An empty cell, not a 0, for a mark that was never given.
static void append_points(char **csv, const Marks *marks, int points, char end)
{
    if (marks->given)
        text_append(csv, "%d", points);
    text_append(csv, "%c", end);
}

static void write_row(FILE *file, const Class *class, int index)
{
    const Lab *lab = &class->grader->lab;
    const Student *student = &class->students[index];
    FREED char *row = NULL;
    FREED char *log = log_name(class, index);
    append_text(&row, student->name, ',');
    append_points(&row, &student->marks, student->marks.score, ',');
    text_append(&row, "%d,", lab->points);
    append_text(&row, student->marks.reason, ',');
    append_text(&row, log, ',');
    for (int i = 0; i < lab->item_count; i++)
        append_points(&row, &student->marks, student->marks.outcomes[i].points,
                      i + 1 < lab->item_count ? ',' : '\n');
    fputs(row, file);
}

static void write_csv(const Class *class, const char *path)
{
    const Lab *lab = &class->grader->lab;
    FREED char *header = text_format("submission,score,max_score,reason,log,");
    for (int i = 0; i < lab->item_count; i++)
        append_text(&header, lab->items[i].title, i + 1 < lab->item_count ? ',' : '\n');
    FILE *file = fopen(path, "we");
    if (!file)
        give_up("cannot write %s", path);
    fputs(header, file);
    for (int i = 0; i < class->count; i++)
        write_row(file, class, i);
    if (fclose(file) != 0)
        give_up("cannot write %s", path);
}

// Earlier marks may have been edited since, so they are moved aside together with their logs.
static void set_aside_earlier_run(const char *out, const char *csv, const char *logs)
{
    if (access(csv, F_OK) != 0)
        return;
    for (int number = 1;; number++) {
        FREED char *earlier = text_format("%s/earlier-%d", out, number);
        if (access(earlier, F_OK) == 0)
            continue;
        folder_make(earlier);
        FREED char *old_csv = text_format("%s/marks.csv", earlier);
        FREED char *old_logs = text_format("%s/logs", earlier);
        if (rename(csv, old_csv) != 0 || (is_folder(logs) && rename(logs, old_logs) != 0))
            give_up("cannot move the earlier marks to %s", earlier);
        printf("The earlier marks are now in %s\n", earlier);
        return;
    }
}

int mark_class(Grader *grader, const char *folder, const char *out)
{
    Class class = {.grader = grader, .folder = folder, .out = out};
    enrol(&class);
    FREED char *csv = text_format("%s/marks.csv", out);
    FREED char *logs = text_format("%s/logs", out);
    set_aside_earlier_run(out, csv, logs);
    folder_make(logs);

    trial_choose_checks(grader);
    FREED char *disproof = trial_prove(grader);
    grader->disproof = disproof;
    grader->proven = !disproof;

    printf("Marking %d submission(s) for %s\n", class.count, grader->lab.id);
    for (int started = 0, done = 0; done < class.count;) {
        if (started < class.count && started - done < core_count())
            start(&class, started++);
        else
            await_one(&class, ++done);
    }
    write_csv(&class, csv);
    printf("Wrote %s, and a log for each in %s\n", csv, logs);
    for (int i = 0; i < class.count; i++)
        if (!class.students[i].marks.given)
            give_up("%s not marked, and their scores are empty: %s",
                    disproof ? "all were" : "some were",
                    disproof ? disproof : class.students[i].marks.reason);
    return EXIT_SUCCESS;
}
