#include "progress.h"

#include "../code/filenames.h"
#include "../code/todo.h"
#include "../definition/course.h"
#include "../definition/lab_file.h"
#include "../definition/record.h"
#include "encoding.h"
#include "files.h"
#include "move.h"
#include "stages.h"
#include "student_files.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define MARKS ".lab/marks" // a line "ID: MARK" for each lab
#define NOT_PASSED "not passed"

static void write_mark(const char *workspace, const char *id, const char *mark)
{
    student_lock(workspace);
    FREED char *path = text_format("%s/" MARKS, workspace);
    FREED char *old = text_file_read(path, 1 << 16);
    FREED char *start = text_format("%s: ", id);
    FREED char *text = NULL;
    for (char *rest = old, *line; (line = strsep(&rest, "\n"));)
        if (*line && !text_starts_with(line, start))
            text_append(&text, "%s\n", line);
    text_append(&text, "%s%s\n", start, mark);
    student_write(MARKS, text, strlen(text));
}

// In a process of its own, with which the lock and any failure end.
void progress_note_mark(const char *workspace, const Lab *lab, int score)
{
    FREED char *hidden = text_format("%s/.lab", workspace);
    FREED char *mark =
        score == NO_TOTAL ? text_format(NOT_PASSED) : text_format("%d/%d", score, lab->points);
    fflush(NULL);
    const pid_t writer = access(hidden, W_OK) == 0 ? fork() : -1;
    if (writer == 0) {
        write_mark(workspace, lab->id, mark);
        _exit(EXIT_SUCCESS);
    }
    if (writer > 0)
        waitpid(writer, NULL, 0);
}

static char *mark_of(const char *workspace, const char *id)
{
    FREED char *path = text_format("%s/" MARKS, workspace);
    FREED char *mark = record_field(path, id);
    return mark ? text_clean(mark, strnlen(mark, 20)) : NULL;
}

static bool is_full(const char *mark)
{
    const char *most = mark ? strchr(mark, '/') : NULL;
    return most && strtol(mark, NULL, 10) == strtol(most + 1, NULL, 10);
}

static void print_row(const char *course, const char *workspace, const char *id, bool is_now)
{
    FREED char *own = text_format("%s/" OWN_FOLDER "/%s.lab", workspace, name_of(id));
    const Lab lab = file_exists(own) ? lab_file_read(own) : course_lab(course, id);
    FREED char *mark = mark_of(workspace, id);
    const char *state = is_now ? "now" : is_full(mark) ? "done" : "";
    printf("%-4s %s%-10s%s  %02d  %s\n", state, is_full(mark) ? GREEN : "", mark ? mark : "-",
           RESET, lab.stage, lab.title);
}

static void print_next_step(const char *workspace, const char *id, const char *next)
{
    Sources program = sources_read_program(workspace);
    sources_decode(&program);
    FREED char *open = todos_open_in(&program, "");
    FREED char *mark = mark_of(workspace, id);
    sources_free(&program);
    if (open[1])
        printf("Next: write TODO%s(see TASK.md), and \"make grade\".\n", open);
    else if (!mark)
        puts("Next: \"make grade\" marks this one.");
    else if (!is_full(mark))
        puts("Next: \"make hint\" helps with what still fails.");
    else if (next)
        printf("Next: \"make submit\" if you hand this in, and \"make next\" for %s.\n", next);
    else
        puts("This one is done, and none follows it here. \"make submit\" packs it.");
}

void progress_print(const char *course, bool has_every_lab, const char *workspace, const char *id)
{
    const int at = course_lab(course, id).stage;
    const bool is_series = has_every_lab && !strchr(id, '/');
    printf("%-4s %-10s  %s\n", "", "Last mark", "Lab");
    for (int stage = 1; stage <= stage_count(); stage++)
        if (stage == at || is_series)
            print_row(course, workspace, stage == at ? id : stage_name(stage), stage == at);
    print_next_step(workspace, id, is_series && at < stage_count() ? stage_name(at + 1) : NULL);
}
