#include "marks.h"

#include "submission.h"
#include "warnings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_COMPILER_OUTPUT (256 << 10)

static void set_reason(Marks *marks, const char *kind, const char *text)
{
    FREED char *line = text_format("%s: %s", kind, text);
    for (char *newline = line; (newline = strchr(newline, '\n'));)
        *newline = ' ';
    TEXT_STORE(marks->reason, line);
}

static void give_no_mark(Marks *marks, const char *cause)
{
    *marks = (Marks){0};
    set_reason(marks, "not marked", cause);
    TEXT_STORE(marks->detail, cause);
}

// For the reader only.
static char *first_error(const char *output)
{
    static const char *const signs[] = {"error", "ERROR", "undefined reference",
                                        "multiple definition"};
    FREED char *copy = text_format("%s", output);
    char *rest = copy;
    for (const char *line; (line = strsep(&rest, "\n"));)
        for (size_t i = 0; i < sizeof signs / sizeof signs[0]; i++)
            if (strstr(line, signs[i]) && !strstr(line, "In function") &&
                !strstr(line, ": warning: ") && line[0] != ' ')
                return text_format("%s", line);
    return text_format("%.*s", (int)strcspn(output, "\n"), output);
}

static bool compile(const Grader *grader, const char *work, Marks *marks)
{
    FREED char *output = NULL;
    const Build build = trial_build(grader, work, MOST_COMPILER_OUTPUT, &output);
    if (build == BUILT) {
        FREED char *whole = output;
        output = warnings_digest(whole);
    }
    if (build == MACHINE_CANNOT_BUILD) {
        FREED char *cause = text_format("this machine cannot build programs.\n%s", output);
        give_no_mark(marks, cause);
    } else if (build != BUILT) {
        FREED char *line = first_error(output);
        set_reason(marks, "does not compile",
                   build == BUILD_TOO_SLOW ? "the compiler ran out of time" : line);
    }
    if (build != MACHINE_CANNOT_BUILD)
        TEXT_STORE(marks->detail, output);
    marks->built = build == BUILT;
    return marks->built;
}

static bool has_status(const cJSON *result, const char *status)
{
    return strcmp(json_string(result, "status"), status) == 0;
}

// A skipped case earns nothing. If it was skipped because plain failed, that failure is the reason.
static Outcome judge(const Item *item, const cJSON *results, Marks *marks)
{
    FREED char *names = text_format("%s", item->cases);
    char *rest = NULL;
    Outcome earned = {.earned = true};
    for (const char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        const cJSON *result = result_of(results, name), *plain = result_of(results, "plain");
        if (!earned.advice[0])
            TEXT_STORE(earned.advice, json_string(result, "advice"));
        if (has_status(result, "passed"))
            continue;
        Outcome outcome = {0};
        if (!has_status(result, "failed") && has_status(plain, "failed"))
            result = plain;
        TEXT_STORE(outcome.failed_case, json_string(result, "name"));
        outcome.failure = failure_read(results, result);
        if (!marks->reason[0])
            set_reason(marks, outcome.failed_case, json_string(result, "message"));
        return outcome;
    }
    return earned;
}

static void add_up(const Lab *lab, const cJSON *results, Marks *marks)
{
    const cJSON *result;
    cJSON_ArrayForEach(result, cJSON_GetObjectItemCaseSensitive(results, "cases"))
    {
        if (!cJSON_HasObjectItem(result, "could_not_check"))
            continue;
        FREED char *cause =
            text_format("the case %s could not be checked: %s.", json_string(result, "name"),
                        json_string(result, "message"));
        give_no_mark(marks, cause);
        return;
    }
    for (int i = 0; i < lab->item_count; i++) {
        marks->outcomes[i] = judge(&lab->items[i], results, marks);
        marks->score += marks->outcomes[i].points =
            marks->outcomes[i].earned ? lab->items[i].points : 0;
    }
    for (int i = -1; (i = marks_next_cause(lab, marks, i)) >= 0;) {
        Loss *loss = &marks->losses[marks->loss_count++];
        loss->failure = marks->outcomes[i].failure;
        for (int n = 0; n < lab->item_count; n++)
            if (!marks->outcomes[n].earned &&
                marks->outcomes[n].failure.order == loss->failure.order)
                loss->points += lab->items[n].points;
    }
}

void marks_take_in(const Grader *grader, const char *folder, const char *work, bool check,
                   Marks *marks)
{
    *marks = (Marks){.given = true};
    if (grader->disproof) {
        give_no_mark(marks, grader->disproof);
        return;
    }
    Intake intake = submission_take(folder, &grader->lab, &grader->kit.starter);
    TEXT_STORE(marks->notes, grader->notes);
    sources_write(&intake.sources, work);
    if (intake.problem) {
        give_no_mark(marks, intake.problem);
        marks->unclear = true;
    } else if (compile(grader, work, marks) && check) {
        FREED char *cause = NULL;
        cJSON *results = trial_check(grader, work, &cause);
        if (results)
            add_up(&grader->lab, results, marks);
        else
            give_no_mark(marks, cause);
        cJSON_Delete(results);
    }
    TEXT_STORE(marks->remarks, intake.remarks ? intake.remarks : "");
    intake_free(&intake);
}

void marks_take(const Grader *grader, const char *folder, Marks *marks)
{
    FREED char *work = folder_make_temporary("triangle-lab");
    marks_take_in(grader, folder, work, true, marks);
    folder_remove(work);
}

int marks_next_cause(const Lab *lab, const Marks *marks, int after)
{
    const int floor = after < 0 ? -1 : marks->outcomes[after].failure.order;
    int next = -1;
    for (int i = 0; marks->built && i < lab->item_count; i++) {
        const Outcome *outcome = &marks->outcomes[i];
        if (!outcome->earned && outcome->failure.order > floor &&
            (next < 0 || outcome->failure.order < marks->outcomes[next].failure.order))
            next = i;
    }
    return next;
}
