#include "lead.h"

#include <fnmatch.h>
#include <string.h>

typedef enum { SETS_VALUE, HOLDS_LINE, HOLDS_CALL } Tie;

static bool is_tied(const Task *task, const Place *place, Tie tie)
{
    if (tie == HOLDS_CALL)
        return !task->word && strcmp(place->caller.function, task->function) == 0;
    if (tie == HOLDS_LINE)
        return strcmp(place->at.function, task->function) == 0 &&
               (!task->word || strstr(place->text, task->word));

    // As in ".minImageCount = choose_image_count(&limits),".
    FREED char *pattern = text_format(".*= %s(*", task->function);
    return fnmatch(pattern, place->text, 0) == 0;
}

static bool find_task(const Lab *lab, const Place *place, Tie tie, Lead *lead)
{
    for (int i = 0; i < lab->item_count; i++)
        for (int n = 0; n < lab->items[i].todo_count; n++)
            if (is_tied(&lab->items[i].tasks[n], place, tie)) {
                *lead = (Lead){.task = &lab->items[i].tasks[n], .task_item = i};
                return true;
            }
    return false;
}

// The closest tie wins, and then the first place.
static Lead nearest_task(const Lab *lab, const Places *places)
{
    Lead lead = {0};
    for (Tie tie = SETS_VALUE; tie <= HOLDS_CALL; tie++)
        for (unsigned i = 0; i < places->count; i++)
            if (find_task(lab, &places->list[i], tie, &lead))
                return lead;
    return lead;
}

static const char *trap_for(const Lab *lab, const Failure *failure)
{
    FREED char *where = text_format("%s:%s", failure->kind, failure->places.list[0].at.function);
    const char *const facts[] = {failure->kind, failure->rule, failure->field, where};
    for (const Trap *trap = lab->traps; trap < lab->traps + lab->trap_count; trap++)
        for (size_t i = 0; i < sizeof facts / sizeof facts[0]; i++)
            if (fnmatch(trap->sign, facts[i], 0) == 0)
                return trap->advice;
    return NULL;
}

static const char *advice_on_c(const Failure *failure)
{
    static const char unset[] =
        "A struct that is declared without an initialiser holds rubbish in each field that you do "
        "not set. Write \"= {.sType = ...}\", which makes the rest 0. A plain variable needs a "
        "value too.";
    if (failure->uninitialised)
        return unset;
    if (strcmp(failure->kind, "bad-memory") == 0)
        return "A pointer is good only while what it points to is alive: a local until its block "
               "ends, and an allocation until free(). And a count must be no more than its array "
               "holds.";
    if (strcmp(failure->kind, "memory-leak") == 0)
        return "Each allocate() needs one free(), on every way out of the function or when its "
               "owner is destroyed.";
    if (strcmp(failure->kind, "crash") == 0 && strncmp(failure->call, "vk", 2) == 0)
        return unset;
    return "Look at each pointer, index and variable on that line, and ask where it got its value.";
}

Lead lead_from(const Lab *lab, const Marks *marks, int failed)
{
    const Failure *failure = &marks->outcomes[failed].failure;
    Lead lead = nearest_task(lab, &failure->places);
    const bool everywhere = failure_is_on_any_driver(failure), of_c = failure_is_of_c(failure);
    const bool task_lost = lead.task && !marks->outcomes[lead.task_item].earned &&
                           marks->outcomes[lead.task_item].failure.order == failure->order;

    // A failure that only one kind of driver brings out is what its own item's hints are about.
    if (lead.task && (everywhere || of_c || task_lost))
        lead.item = lead.task_item;
    else
        lead.item = of_c || (everywhere && failure->places.count > 0) ? -1 : failed;
    if (of_c)
        lead.advice = advice_on_c(failure);
    else if (everywhere)
        lead.advice = trap_for(lab, failure);
    return lead;
}
