#include "marks.h"

#include "submission.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Cut at a whole character.
static void store(char *field, size_t size, const char *text)
{
    FREED char *clean = text_clean(text, strlen(text));
    size_t length = strlen(clean) < size ? strlen(clean) : size - 1;
    while (length > 0 && ((unsigned char)clean[length] & 0xC0) == 0x80)
        length--;
    snprintf(field, size, "%.*s", (int)length, clean);
}
#define STORE(field, text) store(field, sizeof(field), text)

static void set_reason(Marks *marks, const char *kind, const char *text)
{
    FREED char *line = text_format("%s: %s", kind, text);
    for (char *newline = line; (newline = strchr(newline, '\n'));)
        *newline = ' ';
    STORE(marks->reason, line);
}

static void give_no_mark(Marks *marks, const char *cause)
{
    *marks = (Marks){0};
    set_reason(marks, "not marked", cause);
    STORE(marks->detail, cause);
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
            if (strstr(line, signs[i]) && !strstr(line, "In function") && line[0] != ' ')
                return text_format("%s", line);
    return text_format("%.*s", (int)strcspn(output, "\n"), output);
}

static bool compile(const Grader *grader, const char *work, Marks *marks)
{
    FREED char *output = NULL;
    const Build build = trial_build(grader, work, DETAIL_SIZE, &output);
    if (build == MACHINE_CANNOT_BUILD) {
        FREED char *cause = text_format("this machine cannot build programs.\n%s", output);
        give_no_mark(marks, cause);
    } else if (build != BUILT) {
        FREED char *line = first_error(output);
        set_reason(marks, "does not compile",
                   build == BUILD_TOO_SLOW ? "the compiler ran out of time" : line);
        STORE(marks->detail, output);
    }
    return build == BUILT;
}

static const char *string_of(const cJSON *object, const char *key)
{
    const char *value = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, key));
    return value ? value : "";
}

static const cJSON *result_of(const cJSON *results, const char *name)
{
    const cJSON *result;
    cJSON_ArrayForEach(result, cJSON_GetObjectItemCaseSensitive(results, "cases"))
    {
        if (strcmp(string_of(result, "name"), name) == 0)
            return result;
    }
    return NULL;
}

static bool has_status(const cJSON *result, const char *status)
{
    return strcmp(string_of(result, "status"), status) == 0;
}

// A skipped case earns nothing. If it was skipped because plain failed, that failure is the reason.
static Outcome judge(const Item *item, const cJSON *results)
{
    FREED char *names = text_format("%s", item->cases);
    char *rest = NULL;
    Outcome earned = {.earned = true};
    for (const char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        const cJSON *result = result_of(results, name), *plain = result_of(results, "plain");
        if (!earned.advice[0])
            STORE(earned.advice, string_of(result, "advice"));
        if (has_status(result, "passed"))
            continue;
        Outcome outcome = {0};
        if (!has_status(result, "failed") && has_status(plain, "failed"))
            result = plain;
        STORE(outcome.failed_case, string_of(result, "name"));
        STORE(outcome.program, string_of(result, "message"));
        STORE(outcome.driver, string_of(result, "driver"));
        STORE(outcome.should, string_of(result, "should"));
        STORE(outcome.chapter, string_of(result, "chapter"));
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
        FREED char *cause = text_format("the case %s could not be checked: %s.",
                                        string_of(result, "name"), string_of(result, "message"));
        give_no_mark(marks, cause);
        return;
    }
    marks->built = true;
    marks->plain_failed = has_status(result_of(results, "plain"), "failed");
    for (int i = 0; i < lab->item_count; i++) {
        const Outcome *outcome = &marks->outcomes[i];
        marks->outcomes[i] = judge(&lab->items[i], results);
        if (outcome->earned)
            marks->score += lab->items[i].points;
        else if (!marks->reason[0])
            set_reason(marks, outcome->failed_case, outcome->program);
    }
}

void marks_take(const Grader *grader, const char *folder, Marks *marks)
{
    *marks = (Marks){.given = true};
    if (grader->disproof) {
        give_no_mark(marks, grader->disproof);
        return;
    }
    const Submission submission = submission_find(folder);
    FREED char *work = folder_make_temporary("triangle-lab");
    FREED char *problem = submission.problem ? NULL : submission_copy(&submission, work);
    if (submission.problem || problem) {
        set_reason(marks, "cannot be marked", problem ? problem : submission.problem);
    } else if (compile(grader, work, marks)) {
        FREED char *cause = NULL;
        cJSON *results = trial_check(grader, work, &cause);
        if (results)
            add_up(&grader->lab, results, marks);
        else
            give_no_mark(marks, cause);
        cJSON_Delete(results);
    }
    folder_remove(work);
    submission_free(&submission);
}
