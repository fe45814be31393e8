#include "attempt.h"

#include "warnings.h"

#include <stdlib.h>
#include <string.h>

#define MOST_COMPILER_OUTPUT (256 << 10)

void reason_store(char *reason, const char *kind, const char *text)
{
    FREED char *line = text_format("%s: %s", kind, text);
    for (char *newline = line; (newline = strchr(newline, '\n'));)
        *newline = ' ';
    text_store(reason, REASON_SIZE, line);
}

static void give_no_verdict(Attempt *attempt, const char *cause)
{
    attempt->given = false;
    TEXT_STORE(attempt->detail, cause);
}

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

static void compile(const Grader *grader, const char *work, Attempt *attempt)
{
    FREED char *output = NULL;
    const Build build = trial_build(grader, work, MOST_COMPILER_OUTPUT, &output);
    attempt->built = build == BUILT;
    attempt->is_too_slow = build == BUILD_TOO_SLOW;
    if (build == MACHINE_CANNOT_BUILD) {
        FREED char *cause = text_format("this machine cannot build programs.\n%s", output);
        give_no_verdict(attempt, cause);
    } else if (attempt->built) {
        FREED char *warnings = warnings_digest(output);
        TEXT_STORE(attempt->detail, warnings);
    } else {
        FREED char *line = first_error(output);
        reason_store(attempt->reason, "does not compile",
                     attempt->is_too_slow ? "the compiler ran out of time" : line);
        TEXT_STORE(attempt->detail, output);
    }
}

static bool has_status(const cJSON *result, const char *status)
{
    return strcmp(json_string(result, "status"), status) == 0;
}

// A skipped case earns nothing. If it was skipped because plain failed, that failure is the reason.
static Outcome judge(const Item *item, const cJSON *results, Attempt *attempt)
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
        if (!attempt->reason[0])
            reason_store(attempt->reason, outcome.failed_case, json_string(result, "message"));
        return outcome;
    }
    return earned;
}

static void judge_all(const Lab *lab, const cJSON *results, Attempt *attempt)
{
    const cJSON *result;
    cJSON_ArrayForEach(result, cJSON_GetObjectItemCaseSensitive(results, "cases"))
    {
        if (!cJSON_HasObjectItem(result, "could_not_check"))
            continue;
        FREED char *cause =
            text_format("the case %s could not be checked: %s.", json_string(result, "name"),
                        json_string(result, "message"));
        give_no_verdict(attempt, cause);
        return;
    }
    for (int i = 0; i < lab->item_count; i++) {
        if (attempt->failed & ITEM(i))
            attempt->outcomes[i] = judge(&lab->items[i], results, attempt);
        if (attempt->outcomes[i].earned)
            attempt->failed &= ~ITEM(i);
    }
}

Attempt *attempt_make(const Grader *grader, const Sources *sources, const char *work,
                      unsigned items)
{
    Attempt *attempt = calloc(1, sizeof *attempt);
    if (!attempt)
        give_up("out of memory");
    attempt->given = true;
    attempt->failed = items & (ITEM(grader->lab.item_count) - 1);
    sources_write(sources, work);
    compile(grader, work, attempt);
    if (!attempt->built || !items)
        return attempt;

    FREED char *cause = NULL;
    cJSON *results = trial_check(grader, work, items, &cause);
    if (results)
        judge_all(&grader->lab, results, attempt);
    else
        give_no_verdict(attempt, cause);
    cJSON_Delete(results);
    return attempt;
}
