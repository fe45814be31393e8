#include "hint.h"

#include "../code/todo.h"
#include "../definition/record.h"
#include "../intake/submission.h"
#include "../marking/grade.h"
#include "../marking/last_marks.h"
#include "hint_choice.h"
#include "mark_sheet.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Counts this request, in a file of one line per request. Without a .lab folder to count in, all
// the hints are shown.
static int count_request(const char *root, const Lab *lab, const char *about)
{
    FREED char *path = text_format("%s/.lab/hints-taken", root);
    FREED char *line = text_format("%s %s\n", lab->id, about);
    FILE *file = fopen(path, "ae");
    if (!file)
        return MAX_HINTS;
    fputs(line, file);
    fclose(file);

    FREED char *taken = file_read(path, 1 << 20, NULL);
    int count = 0;
    for (const char *at = taken; at && (at = strstr(at, line)); at++)
        count++;
    return count;
}

// Each thing that `about` names starts again from the first.
static void print_hints(const char *root, const Lab *lab, Hints hints, const char *about)
{
    const int requests = count_request(root, lab, about);
    for (int i = 0; i < hints.count && i < requests; i++) {
        FREED char *label = text_format("Hint %d of %d: ", i + 1, hints.count);
        putchar('\n');
        text_print_wrapped(label, hints.list[i]);
    }
    puts(requests < hints.count ? "\nAsk again for a stronger hint."
                                : "\nThat was the last hint for this.");
    hints_free(&hints);
}

// "FILE:LINE" of its mark, or NULL if that is gone.
static char *find_in_shader(const Sources *sources, const Task *task)
{
    FREED char *path = task_path(task);
    const char *text = sources_text(sources, path);
    Todo todo = {0};
    return text && todo_next(text, &todo) ? text_format("%s:%d", path, todo.line) : NULL;
}

// Returns whether there is one.
static bool hint_at_open_todo(const Submission *submission, const Sources *sources, const Lab *lab)
{
    const Task *task;
    for (int number = 1; (task = lab_task(lab, number)); number++) {
        const bool in_shader = task_is_in_shader(task);
        FREED char *place = in_shader ? find_in_shader(sources, task)
                                      : submission_find_todo(submission, lab->stage, number);
        if (!place)
            continue;
        FREED char *shown = text_clean(place, strlen(place));
        FREED char *about = text_format("TODO %d open", number);
        printf("Next: %s\nTODO %02d.%d is still open, at %s.\n", lab->items[task->item].title,
               lab->stage, number, shown);
        print_hints(submission->root, lab, hints_for_task(lab, task), about);
        return true;
    }
    return false;
}

static void hint_at_loss(const char *root, const Lab *lab, const Loss *loss)
{
    const Topic topic = topic_of(lab, loss);
    if (topic.task)
        printf("Next: TODO %02d.%d, %s in %s\n", lab->stage, topic.task->number,
               topic.task->function, topic.task->file);
    else if (loss->is_of_stage)
        puts("Next: what the finished stage had right");
    else
        printf("Next: %s\n", loss->task[0] ? loss->task
                             : topic.item  ? topic.item->title
                                           : "the first failure");
    failure_print(&loss->failure, WITH_DRIVER);
    FREED char *about =
        text_format("TODO %d %s", topic.task ? topic.task->number : 0, loss->failure.name);
    print_hints(root, lab, hints_for_loss(lab, loss), about);
}

// The latest marks, if nothing has changed since.
static const Marks *current_marks(Grader *grader, const char *folder)
{
    static Marks marks;
    const uint64_t key = last_marks_key(grader, folder);
    if (!last_marks_read(key, &marks)) {
        runner_choose_checks(grader);
        marks_take(grader, folder, &marks);
        last_marks_write(key, grader, folder, &marks);
    }
    return &marks;
}

// The first that the mark sheet explains, or NULL.
static const Loss *first_fault(const Marks *marks)
{
    for (int i = 0; i < marks->loss_count; i++)
        if (marks->losses[i].how != UNWRITTEN)
            return &marks->losses[i];
    return NULL;
}

static bool is_untouched(const Sources *sources, const Sources *starter)
{
    for (const Source *source = sources->list; source < sources->list + sources->count; source++)
        if (!source_equals(source, sources_find(starter, source->name)))
            return false;
    return true;
}

// A program that is marked whole fails at an open TODO, which tells the student nothing.
static void hint_at_first(Grader *grader, const char *folder, const Submission *submission,
                          const Sources *sources)
{
    const Lab *lab = &grader->lab;
    const bool is_whole = grader->kit.reference.count == 0;
    if ((is_whole || is_untouched(sources, &grader->kit.starter)) &&
        hint_at_open_todo(submission, sources, lab))
        return;
    const Marks *marks = current_marks(grader, folder);
    const Loss *loss = first_fault(marks);
    if (!(loss && loss->task[0]) && hint_at_open_todo(submission, sources, lab))
        return;
    if (!marks->given)
        give_up("could not check: %s", marks->detail);
    marks_print_compiler(marks);
    if (loss && loss->how == FAILS)
        hint_at_loss(submission->root, lab, loss);
    else if (marks->built && marks->loss_count > 0)
        printf("Next: %s is not written yet.\n", marks->losses[0].task);
    else if (marks->built)
        puts("Full marks: there is nothing left to hint at.");
}

int give_hint(Grader *grader, const char *folder)
{
    const Submission submission = submission_find(folder);
    if (submission.problem)
        give_up("%s: %s.", folder, submission.problem);
    FREED char *own = workspace_field(submission.root, "own");
    FREED char *mismatch = lab_mismatch(&grader->lab, own);
    if (mismatch)
        give_up("%s", mismatch);
    Intake intake = submission_take(folder, grader->editions);
    if (intake.misfit)
        give_up("%s: %s.", folder, intake.misfit);
    grader_use_edition(grader, lab_edition(grader->editions, intake.edition));
    hint_at_first(grader, folder, &submission, &intake.sources);
    intake_free(&intake);
    submission_free(&submission);
    return EXIT_SUCCESS;
}

int show_first_cause(Grader *grader, const char *folder)
{
    if (grader->kit.reference.count == 0 || lab_task_count(&grader->lab) == 0)
        return EXIT_SUCCESS;
    puts("\nTrying your functions one by one...");
    fflush(stdout);
    const Loss *loss = first_fault(current_marks(grader, folder));
    if (!loss || loss->how != FAILS || !loss->task[0]) {
        puts("That adds nothing to what is above. \"make grade\" gives the marks.");
        return EXIT_SUCCESS;
    }
    printf("%sIn %s:%s\n", RED, loss->task, RESET);
    failure_print(&loss->failure, WHAT_AND_WHERE);
    return EXIT_SUCCESS;
}
