// A submission flows one way. intake/ finds its sources, checking/ builds and checks a program,
// marking/ apportions the points, and report/ tells of them. class/ does that for many.
#include "commands.h"

#include "class/class.h"
#include "class/gradebook.h"
#include "intake/pack.h"
#include "intake/submission.h"
#include "marking/grade.h"
#include "marking/last_marks.h"
#include "report/hint.h"
#include "report/mark_sheet.h"
#include "report/watch.h"
#include "workspace/progress.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

static Grader *load_grader(const Arguments *given)
{
    // The same source gets the same mark, whatever its owner has set for their own debugging.
    unsetenv("ASAN_OPTIONS");
    unsetenv("LSAN_OPTIONS");
    unsetenv("UBSAN_OPTIONS");

    char *end;
    const long seconds = strtol(given->deadline, &end, 10);
    if (*end || seconds < 1 || seconds > INT_MAX)
        give_up("--deadline takes a whole number of seconds, not \"%s\".", given->deadline);

    // What a student's workspace.txt names is never taken for the path of a lab file.
    FREED char *named = given->lab ? NULL : submission_lab(given->target);
    static Grader grader;
    grader = (Grader){.editions = named ? lab_editions_of_id(given->course, named)
                                        : lab_editions_named(given->course, given->lab),
                      .timeout = given->timeout,
                      .jobs = given->jobs,
                      .tries_edits = true,
                      .most_seconds = (int)seconds};
    grader_use_edition(&grader, grader.editions->usual);
    return &grader;
}

// For "make progress". Work that is marked by a lab of the marker's choosing is only ever read.
static void note_mark(const char *folder, const Lab *lab, const Marks *marks)
{
    if (marks->given)
        progress_note_mark(folder, lab, marks->is_lower_bound ? NO_TOTAL : marks->score);
}

int command_grade(const Arguments *given)
{
    static Marks marks;
    Grader *grader = load_grader(given);
    if (given->json)
        file_require_writable(given->json);
    const uint64_t key = last_marks_key(grader, given->target);
    runner_choose_checks(grader);
    marks_take(grader, given->target, &marks);
    last_marks_write(key, grader, given->target, &marks);
    const Lab *lab = marks_lab(grader->editions, &marks);
    marks_print(lab, &marks);
    if (!given->lab)
        note_mark(given->target, lab, &marks);
    if (given->json && (marks.given || marks.unclear || !given->require_score))
        marks_write_json(given->json, lab, &marks, given->require_score);
    if (!marks.given)
        return EXIT_CANNOT;
    return marks.score == lab->points ? EXIT_SUCCESS : EXIT_FAILURE;
}

int command_build(const Arguments *given)
{
    static Marks marks;
    FREED char *wanted = text_format("%s/marked", required(given->out));
    Grader *grader = load_grader(given);
    folder_make(wanted);
    FREED char *work = realpath(wanted, NULL);
    FREED char *sign = text_format("%s/compile.txt", wanted);
    if (!work || (!file_exists(sign) && rmdir(work) != 0))
        give_up("%s has other files in it. Nothing was changed.", wanted);
    folder_make(work);
    file_write(sign, "", 0);
    FREED char *flags = text_format("%s/build/flags.settings", work);
    unlink(flags); // they may be those of a lab with other libraries

    runner_choose_checks(grader);
    marks_take_in(grader, given->target, work, false, &marks);
    marks_print_compiler(&marks);
    if (!marks.given)
        return EXIT_CANNOT;
    return marks.built ? EXIT_SUCCESS : EXIT_FAILURE;
}

int command_hint(const Arguments *given)
{
    return give_hint(load_grader(given), given->target);
}

int command_cause(const Arguments *given)
{
    return show_first_cause(load_grader(given), given->target);
}

int command_watch(const Arguments *given)
{
    return watch_folder(load_grader(given), given->target, given->then,
                        given->lab ? NULL : note_mark);
}

int command_class(const Arguments *given)
{
    const char *out = required(given->out);
    required(given->lab);
    Grader *grader = load_grader(given);
    grader->tries_edits = false;
    return mark_class(grader, given->target, out);
}

int command_gradebook(const Arguments *given)
{
    return fill_gradebook(given->target, required(given->out),
                          (Filling){given->column, given->roster, given->scale, given->replace});
}

static void pack_marked_files(const Arguments *given, const char *zip)
{
    pack_workspace(load_grader(given)->editions, given->target, zip);
}

int command_submit_marked_files(const Arguments *given)
{
    return command_submit(given, pack_marked_files);
}
