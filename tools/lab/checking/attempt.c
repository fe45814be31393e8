#include "attempt.h"

#include "list.h"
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
        for (size_t i = 0; i < LENGTH_OF(signs); i++)
            if (strstr(line, signs[i]) && !strstr(line, "In function") &&
                !strstr(line, ": warning: ") && line[0] != ' ')
                return text_format("%s", line);
    return text_format("%.*s", (int)strcspn(output, "\n"), output);
}

static void compile(const Grader *grader, const char *work, Attempt *attempt)
{
    FREED char *output = NULL;
    const Build build = runner_build(grader, work, MOST_COMPILER_OUTPUT, &output);
    attempt->built = build == BUILT;
    attempt->is_too_slow = build == BUILD_TOO_SLOW;
    if (build == MACHINE_CANNOT_BUILD) {
        FREED char *cause = text_format("this machine cannot build programs.\n%s", output);
        give_no_verdict(attempt, cause);
    } else if (build == BUILD_CUT_SHORT) {
        give_no_verdict(attempt, output);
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

// If a case was skipped because plain failed, that failure is the reason.
static const cJSON *reason_for(const cJSON *results, const cJSON *result)
{
    const cJSON *plain = result_of(results, "plain");
    return !has_status(result, "failed") && has_status(plain, "failed") ? plain : result;
}

static void note_reason(Attempt *attempt, const cJSON *result)
{
    if (!attempt->reason[0])
        reason_store(attempt->reason, json_string(result, "name"), json_string(result, "message"));
}

// A skipped case earns nothing. Of several causes, it has the one that the checker tells first.
static Outcome judge(const Item *item, const cJSON *results, Attempt *attempt)
{
    FREED char *names = text_format("%s", item->cases);
    char *rest = NULL;
    Outcome outcome = {.earned = true};
    for (const char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        const cJSON *result = result_of(results, name);
        if (outcome.earned && !outcome.advice[0])
            TEXT_STORE(outcome.advice, json_string(result, "advice"));
        if (has_status(result, "passed"))
            continue;
        result = reason_for(results, result);
        const Failure failure = failure_read(results, result);
        if (outcome.earned || failure.order < outcome.failure.order)
            outcome = (Outcome){.failure = failure};
        note_reason(attempt, result);
    }
    return outcome;
}

static bool is_known_cause(const Attempt *attempt, const Failure *failure)
{
    for (int i = 0; i < MAX_ITEMS; i++)
        if ((attempt->failed & ITEM(i)) && attempt->outcomes[i].failure.order == failure->order)
            return true;
    for (int i = 0; i < attempt->broken_count; i++)
        if (attempt->broken[i].order == failure->order)
            return true;
    return false;
}

static void find_broken(const Lab *lab, const cJSON *results, Attempt *attempt)
{
    const cJSON *result;
    cJSON_ArrayForEach(result, cJSON_GetObjectItemCaseSensitive(results, "cases"))
    {
        if (has_status(result, "passed") || cJSON_HasObjectItem(result, "challenge") ||
            lab_item_of_case(lab, json_string(result, "name")) >= 0)
            continue;
        const cJSON *reason = reason_for(results, result);
        const Failure failure = failure_read(results, reason);
        if (attempt->broken_count < MAX_BROKEN && !is_known_cause(attempt, &failure))
            attempt->broken[attempt->broken_count++] = failure;
        note_reason(attempt, reason);
    }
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
    if (lab->challenge)
        find_broken(lab, results, attempt);
}

Attempt *attempt_make(const Grader *grader, const Sources *sources, const char *work,
                      unsigned items)
{
    Attempt *attempt = list_new(1, sizeof *attempt);
    attempt->given = true;
    attempt->failed = items & (ITEM(grader->lab.item_count) - 1);
    sources_write_program(sources, work);
    compile(grader, work, attempt);
    if (!attempt->built || !items)
        return attempt;

    FREED char *cause = NULL;
    cJSON *results = runner_check(grader, work, items, &cause);
    if (results)
        judge_all(&grader->lab, results, attempt);
    else
        give_no_verdict(attempt, cause);
    cJSON_Delete(results);
    return attempt;
}

int outcomes_next_cause(const Outcome *outcomes, unsigned items, int after)
{
    const int floor = after < 0 ? -1 : outcomes[after].failure.order;
    int next = -1;
    for (int i = 0; i < MAX_ITEMS; i++) {
        const int order = outcomes[i].failure.order;
        if ((items & ITEM(i)) && order > floor &&
            (next < 0 || order < outcomes[next].failure.order))
            next = i;
    }
    return next;
}
