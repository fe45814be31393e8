#include "failure.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define AFTER_EVERY_CAUSE 10000
#define MOST_OF_LIST 60 // characters, before "and 12 more"

static const cJSON *member(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

const cJSON *result_of(const cJSON *results, const char *name)
{
    const cJSON *result;
    cJSON_ArrayForEach(result, member(results, "cases"))
    {
        if (strcmp(json_string(result, "name"), name) == 0)
            return result;
    }
    return NULL;
}

// A case that needs a working program is skipped when plain breaks.
static bool failed_because_of(const cJSON *result, const cJSON *first, const char *name)
{
    if (result == first)
        return false;
    if (strcmp(json_string(result, "status"), "skipped") == 0)
        return strcmp(name, "plain") == 0;
    return strcmp(json_string(member(result, "cause"), "first_case"), name) == 0;
}

static void list_others(Failure *failure, const cJSON *results, const cJSON *first)
{
    FREED char *list = text_format("%s", "");
    int more = 0;
    const cJSON *result;
    cJSON_ArrayForEach(result, member(results, "cases"))
    {
        const char *name = json_string(result, "name");
        if (!failed_because_of(result, first, failure->name))
            continue;
        if (more > 0 || strlen(failure->name) + strlen(list) + strlen(name) > MOST_OF_LIST)
            more++;
        else
            text_append(&list, "%s%s", *list ? ", " : "", name);
    }
    if (more > 0)
        text_append(&list, " and %d more", more);
    TEXT_STORE(failure->others, list);
}

// A case that was skipped has no cause, and comes after all that have one.
static int order_of_skipped(const cJSON *results, const cJSON *skipped)
{
    int order = AFTER_EVERY_CAUSE;
    const cJSON *cases = member(results, "cases");
    for (const cJSON *result = cases ? cases->child : NULL; result && result != skipped;
         result = result->next)
        order++;
    return order;
}

static void list_further_faults(Failure *failure, const cJSON *result)
{
    FREED char *lines = NULL;
    const cJSON *other;
    cJSON_ArrayForEach(other, member(result, "other_causes"))
    {
        const Diagnosis further = diagnosis_from_json(other);
        const Position *at = &further.places.list[0].at;
        text_append(&lines, "%s", lines ? "\n" : "");
        if (further.places.count > 0)
            text_append(&lines, "%s:%u: ", at->file, at->line);
        text_append(&lines, "%.*s", (int)strcspn(further.message, "\n"), further.message);
    }
    TEXT_STORE(failure->also, lines ? lines : "");
}

Failure failure_read(const cJSON *results, const cJSON *result)
{
    const cJSON *first = result_of(results, json_string(member(result, "cause"), "first_case"));
    result = first ? first : result;
    const cJSON *order = member(member(result, "cause"), "order");
    Failure failure = {.order = order ? order->valueint : order_of_skipped(results, result),
                       .diagnosis = diagnosis_from_json(result)};
    TEXT_STORE(failure.name, json_string(result, "name"));
    TEXT_STORE(failure.driver, json_string(result, "driver"));
    TEXT_STORE(failure.chapter, json_string(result, "chapter"));
    list_others(&failure, results, result);
    list_further_faults(&failure, result);
    return failure;
}

bool failure_is_on_any_driver(const Failure *failure)
{
    return strcmp(failure->name, "plain") == 0;
}

void failure_print(const Failure *failure, Length length)
{
    diagnosis_print(&failure->diagnosis, "found:  ");
    printf("case:   %s%s%s\n", failure->name, failure->others[0] ? ", and with it " : "",
           failure->others);
    if (length < WITH_DRIVER || !failure->chapter[0])
        return;
    if (!failure_is_on_any_driver(failure))
        text_print_wrapped("driver: ", failure->driver);
    if (length >= WITH_ADVICE) {
        text_print_wrapped("should: ", failure->diagnosis.should);
        if (failure->also[0])
            text_print_wrapped("also:   ", failure->also);
    }
    printf("more:   %s, and \"make check CASE=%s\"\n", failure->chapter, failure->name);
}
