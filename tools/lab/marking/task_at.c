#include "task_at.h"

#include <string.h>

typedef enum { GIVES_VALUE, HOLDS_LINE, HOLDS_CALL } Relation;

static bool is_related(const Task *task, const Place *place, Relation relation)
{
    if (relation == HOLDS_CALL)
        return !task->word && strcmp(place->caller.function, task->function) == 0;
    if (relation == HOLDS_LINE)
        return strcmp(place->at.function, task->function) == 0 &&
               (!task->word || strstr(place->text, task->word));
    FREED char *value = text_format("= %s(", task->function);
    return strstr(place->text, value) != NULL;
}

static TaskAt find_task(const Lab *lab, const Place *place, Relation relation)
{
    for (int i = 0; i < lab->item_count; i++) {
        const Item *item = &lab->items[i];
        for (int n = 0; n < item->todo_count; n++)
            if (is_related(&item->tasks[n], place, relation))
                return (TaskAt){&item->tasks[n], item->first_todo + n, i, relation == GIVES_VALUE};
    }
    return (TaskAt){0};
}

TaskAt task_giving_value(const Lab *lab, const Place *place)
{
    return find_task(lab, place, GIVES_VALUE);
}

TaskAt task_nearest(const Lab *lab, const Places *places)
{
    for (Relation relation = GIVES_VALUE; relation <= HOLDS_CALL; relation++)
        for (const Place *place = places->list; place < places->list + places->count; place++) {
            // A member's line is such as ".minImageCount = choose_image_count(&limits),".
            const TaskAt found = find_task(lab, place, relation);
            if (found.task && (relation != GIVES_VALUE || place->text[0] == '.'))
                return found;
        }
    return find_task(lab, &(Place){.at = places->gave_up}, HOLDS_LINE);
}
