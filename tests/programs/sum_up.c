// Writes the summary of a made-up class to the file that it is given.
#include "check.h"
#include "summary.h"

#include <stdio.h>
#include <string.h>

#define STUDENTS 13

static Marks *marks;

static void lose(int student, int points, const char *task, const char *name, const char *kind)
{
    Loss *loss = &marks[student].losses[marks[student].loss_count++];
    loss->points = points;
    loss->how = strcmp(kind, "stop") == 0 ? UNWRITTEN : FAILS;
    TEXT_STORE(loss->task, task);
    TEXT_STORE(loss->failure.name, name);
    TEXT_STORE(loss->failure.kind, kind);
    TEXT_STORE(loss->failure.chapter, "docs/04_swapchain.md");
    snprintf(loss->failure.message, sizeof loss->failure.message, "asked for %d%*s", student + 1,
             *task ? 0 : 300, *task ? "" : "more");
    marks[student].score -= points;
}

int main(int argc, char **argv)
{
    marks = allocate(STUDENTS, sizeof *marks);
    const Marks *class[STUDENTS];
    for (int i = 0; i < STUDENTS; i++) {
        marks[i].given = i > 0;
        marks[i].score = i > 0 ? 20 : 0;
        class[i] = &marks[i];
    }
    for (int i = 2; i <= 4; i++)
        lose(i, 4, "TODO 04.3, count", "few-images", "not-offered");
    lose(5, 5, "TODO 04.3, count", "many-images", "not-offered");
    lose(6, 5, "TODO 04.2, mode", "plain", "crash");
    lose(7, 5, "TODO 04.2, mode", "fifo-only", "crash");
    lose(8, 20, "TODO 04.1, format", "plain", "stop");
    lose(9, 5, "TODO 04.1, format", "formats", "stop");
    lose(9, 1, "TODO 04.4, views", "views", "leak");
    lose(10, 12, "", "plain", "hang");
    lose(11, 0, "TODO 03.1, surface", "surface", "leak");
    lose(2, 0, "TODO 03.1, surface", "surface", "leak");
    if (argc == 2)
        summary_write(argv[1], &(Lab){.id = "04_swapchain", .points = 20}, class, STUDENTS);
    return argc != 2;
}
