#include "hint_choice.h"

#include "../marking/task_at.h"
#include "list.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

// A failure that only one kind of driver brings out is what its own item's hints are about. All of
// a challenge's are about the one change.
Topic topic_of(const Lab *lab, const Loss *loss)
{
    const Failure *failure = &loss->failure;
    const bool is_general =
        diagnosis_is_of_c(&failure->diagnosis) || failure_is_on_any_driver(failure);
    const int own = lab_item_of_case(lab, failure->name);
    const Item *item = own >= 0 && !is_general ? &lab->items[own] : NULL;
    if (loss->task[0])
        return (Topic){lab_task(lab, loss->number),
                       item && item->todo_count == 0 && loss->number ? item : NULL};
    if (loss->is_of_stage)
        return (Topic){0};

    // Marked whole, it has only its places to go by.
    const Task *task = task_nearest(lab, &failure->diagnosis.places);
    if (task && (!item || task->item == own))
        return (Topic){.task = task};
    const bool takes_any = !is_general || lab->item_count == 1 || lab->challenge;
    return (Topic){.item = item                       ? item
                           : takes_any && loss->items ? &lab->items[__builtin_ctz(loss->items)]
                                                      : NULL};
}

static void add_all(Hints *hints, char *const *list, int count)
{
    for (int i = 0; i < count && hints->count < MAX_HINTS; i++)
        hints->list[hints->count++] = text_format("%s", list[i]);
}

Hints hints_for_task(const Lab *lab, const Task *task)
{
    Hints hints = {0};
    const Item *item = &lab->items[task->item];
    add_all(&hints, task->hint_count ? task->hints : item->hints,
            task->hint_count ? task->hint_count : item->hint_count);
    return hints;
}

// A trap is about one mistake, so it holds only if it names no other task than the one at fault.
static bool names_other_task(const Lab *lab, const Task *own, const char *advice)
{
    bool names_other = false;
    const Task *task;
    for (int number = 1; own && (task = lab_task(lab, number)); number++)
        names_other |= strcmp(task->function, "main") != 0 && strstr(advice, task->function);
    return names_other && !strstr(advice, own->function);
}

static const char *trap_for(const Lab *lab, const Task *task, const Failure *failure)
{
    const Diagnosis *diagnosis = &failure->diagnosis;
    const Places *places = &diagnosis->places;
    const Position *position = places->count > 0 ? &places->list[0].at : &places->gave_up;
    FREED char *where = text_format("%s:%s", diagnosis->kind, position->function);
    const char *const facts[] = {diagnosis->kind, diagnosis->rule, diagnosis->field, where};
    if (!failure_is_on_any_driver(failure) || diagnosis_is_of_c(diagnosis))
        return NULL;
    for (const Trap *trap = lab->traps; trap < lab->traps + lab->trap_count; trap++)
        for (size_t i = 0; i < LENGTH_OF(facts); i++)
            if (fnmatch(trap->sign, facts[i], 0) == 0 && !names_other_task(lab, task, trap->advice))
                return trap->advice;
    return NULL;
}

static char *hint_on_finding(const Lab *lab, const Task *task, const Loss *loss)
{
    const Failure *failure = &loss->failure;
    const Places *places = &failure->diagnosis.places;
    const char *trap = trap_for(lab, task, failure);
    char *hint = NULL;
    if (loss->is_of_stage)
        text_append(&hint, "Your change is made, but it has broken this. \"make compare\" shows "
                           "each line that you changed. ");
    else if (places->count > 0 && places->list[0].at.function[0])
        text_append(&hint, "Start in %s, at %s:%u. ", places->list[0].at.function,
                    places->list[0].at.file, places->list[0].at.line);
    text_append(&hint, "%s", trap ? trap : failure->diagnosis.should);
    if (failure->look_up[0])
        text_append(&hint, " Look up %s.", failure->look_up);
    return hint;
}

// After an item's own hints, only the task's last is left to give.
Hints hints_for_loss(const Lab *lab, const Loss *loss)
{
    const Topic topic = topic_of(lab, loss);
    Hints hints = {{hint_on_finding(lab, topic.task, loss)}, 1};
    Hints of_task = topic.task ? hints_for_task(lab, topic.task) : (Hints){0};
    const int skipped = topic.item && of_task.count > 0 ? of_task.count - 1 : 0;
    if (topic.item)
        add_all(&hints, topic.item->hints, topic.item->hint_count);
    add_all(&hints, of_task.list + skipped, of_task.count - skipped);
    hints_free(&of_task);
    return hints;
}

void hints_free(Hints *hints)
{
    while (hints->count > 0)
        free(hints->list[--hints->count]);
}
