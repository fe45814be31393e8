#include "grade.h"

#include "../definition/record.h"
#include "../intake/fill.h"
#include "../intake/submission.h"
#include "faulty_lines.h"
#include "losses.h"
#include "machine.h"
#include "processes.h"

#include <stdlib.h>
#include <string.h>

static void give_no_mark(Marks *marks, const char *cause)
{
    *marks = (Marks){0};
    reason_store(marks->reason, "not marked", cause);
    TEXT_STORE(marks->detail, cause);
}

static void call_unclear(Marks *marks, const char *cause)
{
    give_no_mark(marks, cause);
    marks->unclear = true;
}

// The first thing that costs points, which need not be the first that the whole program meets.
static void set_reason(Marks *marks)
{
    const Loss *loss = marks->losses, *end = loss + marks->loss_count;
    while (loss < end && loss->points == 0)
        loss++;
    if (loss == end)
        marks->reason[0] = '\0';
    else if (loss->how == UNWRITTEN)
        reason_store(marks->reason, "not written", loss->task);
    else if (loss->how == DOES_NOT_COMPILE)
        TEXT_STORE(marks->reason, loss->failure.diagnosis.message);
    else
        reason_store(marks->reason, loss->failure.name, loss->failure.diagnosis.message);
}

// Returns whether it came to an end, with a mark or with the reason why there is none.
static bool mark_by_part(const Grader *grader, const Sources *sources, const Attempt *whole,
                         const char *work, Marks *marks)
{
    if (grader->kit.reference.count == 0) {
        marks->is_lower_bound = true;
        TEXT_STORE(marks->method,
                   "There is no total until every item passes. Your instructor's grader "
                   "also gives points for each task that is right by itself.");
        return false;
    }
    Parts *parts = parts_find(&grader->lab, &grader->kit, sources);
    FaultyParts faults = parts ? faulty_parts_find(grader, parts, whole, work) : (FaultyParts){0};
    if (faults.no_verdict) {
        give_no_mark(marks, faults.no_verdict);
    } else if (faults.is_found) {
        losses_by_part(&grader->lab, parts, &faults, marks);
        faulty_lines_find(grader, parts, &faults, work, marks);
        set_reason(marks);
    } else {
        TEXT_STORE(
            marks->method,
            "Marked as a whole: its tasks cannot be tried one by one among the course's code.");
    }
    const bool is_done = faults.no_verdict || faults.is_found;
    faulty_parts_free(&faults);
    if (parts)
        parts_free(parts);
    return is_done;
}

// Returns whether it was judged whole.
static bool mark(const Grader *grader, const Sources *sources, const char *work, bool check,
                 Marks *marks)
{
    Attempt *whole = attempt_make(grader, sources, work, check ? ALL_ITEMS : 0);
    marks->built = whole->built;
    marks->failed = whole->failed;
    memcpy(marks->outcomes, whole->outcomes, sizeof marks->outcomes);
    TEXT_STORE(marks->reason, whole->reason);
    TEXT_STORE(marks->first_error, whole->built ? "" : whole->reason);
    TEXT_STORE(marks->detail, whole->detail);
    TEXT_STORE(marks->notes, grader->notes);

    const bool may_divide = whole->failed && !whole->is_too_slow && !grader->whole_only &&
                            lab_task_count(&grader->lab) > 0;
    const bool is_whole =
        whole->given && !(may_divide && mark_by_part(grader, sources, whole, work, marks));
    if (is_whole)
        losses_of_whole(&grader->lab, whole, marks);
    if (!whole->given)
        give_no_mark(marks, whole->detail);
    free(whole);
    return is_whole;
}

// The stage that main.c gives as its window's title, or 0.
static int stage_in_title(const Sources *sources)
{
    const char *text = sources_text(sources, "src/main.c");
    const char *call = text ? strstr(text, "window_create(\"") : NULL;
    char *end = NULL;
    const long stage = call ? strtol(strchr(call, '"') + 1, &end, 10) : 0;
    return end && *end == '_' && stage <= 99 ? (int)stage : 0;
}

// In the words of gcc, and of clang.
static bool lacks_header(const Marks *marks)
{
    return strstr(marks->first_error, ": No such file or directory") ||
           strstr(marks->first_error, "' file not found");
}

// Labs up to this one were once handed out with their shaders written.
#define LAST_STAGE_WITH_GIVEN_SHADERS 10

// Without a workspace.txt, work that lacks those shaders may be from such a hand-out.
static bool shaders_came_written(const Lab *lab, const Intake *intake)
{
    if (intake->format)
        return intake->format < SHADER_TODO_FORMAT;
    const Task *task;
    for (int number = 1; (task = lab_task(lab, number)); number++) {
        FREED char *path = task_path(task);
        if (task_is_in_shader(task) && sources_find(&intake->sources, path))
            return false;
    }
    return !lab->own && lab->stage <= LAST_STAGE_WITH_GIVEN_SHADERS;
}

// The build would take the course's own for one that was not sent, and that is the solution.
static void settle_shader_tasks(Grader *grader, Intake *intake, char **filled)
{
    if (lab_has_shader_task(&grader->lab) && shaders_came_written(&grader->lab, intake)) {
        lab_drop_shader_tasks(&grader->lab);
        if (!intake->format)
            text_append(&intake->remarks, "It has no workspace.txt and no shader to mark, so it is "
                                          "taken for work whose shaders came written.\n");
    }
    const Task *task;
    for (int number = 1; (task = lab_task(&grader->lab, number)); number++) {
        FREED char *path = task_path(task);
        if (task_is_in_shader(task) && !sources_find(&intake->sources, path)) {
            sources_put_all(&intake->sources, &grader->kit.starter, path);
            text_append(filled, "%s%s", *filled ? ", " : "", task->file);
        }
    }
}

static void mark_intake(const Grader *grader, Intake *intake, const char *work, bool check,
                        Marks *marks)
{
    Grader chosen = *grader;
    chosen.deadline = seconds_now() + grader->most_seconds;
    grader_use_edition(&chosen, lab_edition(grader->editions, intake->edition));
    chosen.whole_only |= edition_facts(intake->edition)->is_marked_whole;
    FREED char *filled = fill_from_starter(&intake->sources, &chosen.kit.starter);
    settle_shader_tasks(&chosen, intake, &filled);
    if (filled)
        text_append(&intake->remarks, "Taken from the starter: %s\n", filled);

    const bool is_whole = mark(&chosen, &intake->sources, work, check, marks);
    const int stage = intake->format ? 0 : stage_in_title(&intake->sources);
    FREED char *doubt = NULL;
    if (is_whole && filled && !marks->built)
        doubt = text_format("files are missing, and it does not build with the starter's.\n%s",
                            marks->reason);
    else if (is_whole && check && lacks_header(marks))
        doubt = text_format("it includes a file that is not there. Only src/ and shaders/ are "
                            "taken, and common/ is the course's.\n%s",
                            marks->reason);
    else if (marks->failed && stage > 0 && stage != grader->lab.stage)
        doubt = text_format("its main.c is that of stage %02d, and this lab is of stage %02d.",
                            stage, grader->lab.stage);
    else if (marks->given && check && intake->is_mixed && marks->score < chosen.lab.points)
        doubt = text_format("it mixes the files of two editions of the lessons, and fails.\n%s",
                            marks->reason);
    if (doubt)
        call_unclear(marks, doubt);
}

const Lab *marks_lab(LabEditions *editions, const Marks *marks)
{
    return &(marks->edition ? lab_edition(editions, marks->edition) : editions->usual)->lab;
}

void marks_take_in(const Grader *grader, const char *folder, const char *work, bool check,
                   Marks *marks)
{
    *marks = (Marks){.given = true};
    FREED char *full = machine_lacks_room(work);
    if (full || grader->machine_fault) {
        give_no_mark(marks, full ? full : grader->machine_fault);
        return;
    }
    Intake intake = submission_take(folder, grader->editions);
    if (intake.problem || intake.misfit)
        call_unclear(marks, intake.problem ? intake.problem : intake.misfit);
    else
        mark_intake(grader, &intake, work, check, marks);
    marks->edition = intake.edition;
    if (marks->score < marks_lab(grader->editions, marks)->points &&
        (full = machine_lacks_room(work)))
        give_no_mark(marks, full);
    TEXT_STORE(marks->remarks, intake.remarks ? intake.remarks : "");
    intake_free(&intake);
}

void marks_take(const Grader *grader, const char *folder, Marks *marks)
{
    FREED char *work = folder_make_temporary("triangle-lab");
    marks_take_in(grader, folder, work, true, marks);
    folder_remove(work);
}
