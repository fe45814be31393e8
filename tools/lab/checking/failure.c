#include "failure.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
    int order = 0, more = 0;
    const cJSON *result;
    cJSON_ArrayForEach(result, member(results, "cases"))
    {
        failure->order = result == first ? order : failure->order;
        order++;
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

Failure failure_read(const cJSON *results, const cJSON *result)
{
    const cJSON *first = result_of(results, json_string(member(result, "cause"), "first_case"));
    result = first ? first : result;
    const cJSON *cause = member(result, "cause");
    Failure failure = {.uninitialised = cJSON_IsTrue(member(cause, "uninitialised")),
                       .places = places_from_json(cause)};
    TEXT_STORE(failure.name, json_string(result, "name"));
    TEXT_STORE(failure.kind, json_string(cause, "kind"));
    TEXT_STORE(failure.rule, json_string(member(result, "finding"), "rule"));
    TEXT_STORE(failure.field, json_string(cause, "field"));
    TEXT_STORE(failure.call, json_string(cause, "call"));
    TEXT_STORE(failure.message, json_string(result, "message"));
    TEXT_STORE(failure.driver, json_string(result, "driver"));
    TEXT_STORE(failure.chapter, json_string(result, "chapter"));

    // What the case is there to teach would lead away from an unset value.
    const bool is_beside_the_point = failure.uninitialised || (strcmp(failure.kind, "crash") == 0 &&
                                                               strncmp(failure.call, "vk", 2) == 0);
    if (!is_beside_the_point && !failure_is_on_any_driver(&failure))
        TEXT_STORE(failure.should, json_string(result, "should"));
    list_others(&failure, results, result);
    return failure;
}

bool failure_is_of_c(const Failure *failure)
{
    static const char *const kinds[] = {"crash", "bad-memory", "undefined-behaviour"};
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++)
        if (strcmp(failure->kind, kinds[i]) == 0)
            return true;
    return failure->uninitialised;
}

bool failure_is_on_any_driver(const Failure *failure)
{
    return strcmp(failure->name, "plain") == 0;
}

void failure_print(const Failure *failure, bool in_full)
{
    FREED char *places = places_format(&failure->places, 0, 8);
    text_print_wrapped("found:  ", failure->message);
    fputs(places, stdout);
    printf("case:   %s%s%s\n", failure->name, failure->others[0] ? ", and with it " : "",
           failure->others);
    if (!in_full || !failure->chapter[0])
        return;
    if (!failure_is_on_any_driver(failure))
        text_print_wrapped("driver: ", failure->driver);
    if (failure->should[0])
        text_print_wrapped("should: ", failure->should);
    printf("more:   %s, and \"make check CASE=%s\"\n", failure->chapter, failure->name);
}
