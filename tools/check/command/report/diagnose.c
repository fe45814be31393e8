#include "diagnose.h"

#include "list.h"

#include <fnmatch.h>

// Validation's commonest complaints have nothing to do with the driver that brought them out.
static const char *advice_on_rule(const Diagnosis *diagnosis)
{
    static const char *const advice[][2] = {
        {"*in use by*", "Wait until the GPU has finished with an object before you destroy it, or "
                        "use it again."},
        {"*Invalid Vk* Object*", "That handle was never made, or has been destroyed. Follow it "
                                 "back to where it got its value."},
        {"*-sType-sType*", "Give each struct the sType that is named after it."},
        {"*has not been destroyed*", "Destroy each object that you make, on every path, before "
                                     "the device or instance that it came from."},
    };
    for (size_t i = 0; diagnosis->rule[0] && i < LENGTH_OF(advice); i++)
        if (fnmatch(advice[i][0], diagnosis->message, 0) == 0)
            return advice[i][1];
    return NULL;
}

// These are the same whichever driver brought the fault out.
static const char *advice_on_kind(const Diagnosis *diagnosis, FindingKind kind)
{
    if (diagnosis->uninitialised)
        return "Give every variable a value. A struct with no initialiser holds rubbish in each "
               "field that you do not set: write \"= {.sType = ...}\", which makes the rest 0.";
    if (kind == FOUND_CRASH && text_starts_with(diagnosis->call, "vk"))
        return "Go through each pointer and count that the call is given. A struct with no "
               "initialiser, such as \"= {.sType = ...}\", holds rubbish in the rest.";
    switch (kind) {
    case FOUND_BAD_MEMORY:
        return "Use a pointer only while what it points to is alive: a local until its block "
               "ends, and an allocation until free(). Keep a count within its array.";
    case FOUND_UNDEFINED_BEHAVIOUR:
        return "Follow each pointer, index and size on that line back to where it got its value.";
    case FOUND_MEMORY_LEAK:
        return "Give each allocation one free(), on every way out of the function or when its "
               "owner is destroyed.";
    default: return advice_on_rule(diagnosis);
    }
}

// The ordinary driver has no lesson of its own.
static const char *advice_on_any_driver(FindingKind kind)
{
    switch (kind) {
    case FOUND_VALIDATION_ERROR:
        return "Find the member or the argument that the message names, and follow its value back.";
    case FOUND_NOT_OFFERED: return "Ask the driver what it has, and choose from its answer.";
    case FOUND_CRASH:
        return "Follow each pointer, index and size on that line back to where it got its value.";
    case FOUND_ENDLESS_WAIT: return "Find what was meant to signal it, and why that never runs.";
    case FOUND_STOP: return "Find the condition under which it stops, and why that held here.";
    default: return NULL;
    }
}

static const char *what_to_try(const Case *which, const Diagnosis *diagnosis, FindingKind kind)
{
    const char *advice = advice_on_kind(diagnosis, kind);
    if (!advice && which == case_at(0))
        advice = advice_on_any_driver(kind);
    return advice ? advice : which->should;
}

// The program could have written to a finding, so its strings may have no end.
#define STORE_FROM(array, from)                                                                    \
    do {                                                                                           \
        FREED char *ended = text_format("%.*s", (int)sizeof(from), from);                          \
        TEXT_STORE(array, ended);                                                                  \
    } while (0)

static Diagnosis make(const Case *which, const Finding *finding, FindingKind kind, const char *deed,
                      const Places *places)
{
    Diagnosis diagnosis = {.places = *places, .uninitialised = finding->uninitialised};
    FREED char *message = text_format(SUBJECT "%s", deed);
    TEXT_STORE(diagnosis.message, message);
    TEXT_STORE(diagnosis.kind, finding_kind_name(kind));
    STORE_FROM(diagnosis.rule, finding->rule);
    STORE_FROM(diagnosis.call, finding->pointers[0].stack.call);
    STORE_FROM(diagnosis.field, finding->pointers[0].field);
    STORE_FROM(diagnosis.should, finding->should);
    if (!diagnosis.should[0] || kind != finding->kind)
        TEXT_STORE(diagnosis.should, what_to_try(which, &diagnosis, kind));
    return diagnosis;
}

Diagnosis diagnose(const Case *which, const Verdict *verdict)
{
    return make(which, &verdict->finding, verdict->cause, verdict->message, &verdict->places);
}

Diagnosis diagnose_other(const Case *which, const OtherCause *other)
{
    FREED char *deed = text_format("%.*s", FINDING_SIZE, other->finding.text);
    return make(which, &other->finding, other->finding.kind, deed, &other->places);
}
