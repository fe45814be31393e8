#include "diagnosis.h"

#include <string.h>

bool diagnosis_is_of_c(const Diagnosis *diagnosis)
{
    return diagnosis->uninitialised ||
           text_has_word("crash bad-memory undefined-behaviour", diagnosis->kind);
}

static void add_if_known(cJSON *object, const char *key, const char *text)
{
    if (*text)
        cJSON_AddStringToObject(object, key, text);
}

cJSON *diagnosis_to_json(const Diagnosis *diagnosis, cJSON *result)
{
    cJSON_AddStringToObject(result, "message", diagnosis->message);
    cJSON_AddStringToObject(result, "should", diagnosis->should);
    cJSON *cause = cJSON_AddObjectToObject(result, "cause");
    cJSON_AddStringToObject(cause, "kind", diagnosis->kind);
    add_if_known(cause, "rule", diagnosis->rule);
    add_if_known(cause, "call", diagnosis->call);
    add_if_known(cause, "field", diagnosis->field);
    if (diagnosis->uninitialised)
        cJSON_AddTrueToObject(cause, "uninitialised");
    places_to_json(&diagnosis->places, cause);
    return cause;
}

Diagnosis diagnosis_from_json(const cJSON *result)
{
    const cJSON *cause = cJSON_GetObjectItemCaseSensitive(result, "cause");
    Diagnosis diagnosis = {.places = places_from_json(cause),
                           .uninitialised = cJSON_HasObjectItem(cause, "uninitialised")};
    TEXT_STORE(diagnosis.message, json_string(result, "message"));
    TEXT_STORE(diagnosis.should, json_string(result, "should"));
    TEXT_STORE(diagnosis.kind, json_string(cause, "kind"));
    TEXT_STORE(diagnosis.rule, json_string(cause, "rule"));
    TEXT_STORE(diagnosis.call, json_string(cause, "call"));
    TEXT_STORE(diagnosis.field, json_string(cause, "field"));
    return diagnosis;
}

void diagnosis_print(const Diagnosis *diagnosis, const char *label)
{
    const int indent = (int)strspn(label, " ");
    FREED char *places = places_format(&diagnosis->places, indent, (int)strlen(label) - indent);
    text_print_wrapped(label, diagnosis->message);
    fputs(places, stdout);
}
