#include "task_at.h"

#include <string.h>

typedef enum { GIVES_VALUE, HOLDS_LINE, HOLDS_CALL } Relation;

static bool is_related(const Task *task, const Place *place, Relation relation)
{
    FREED char *path = task_path(task);
    if (task_is_in_shader(task) || text_starts_with(place->at.file, "shaders/"))
        return relation == HOLDS_LINE && strcmp(place->at.file, path) == 0;
    if (relation == HOLDS_CALL)
        return !task->word && strcmp(place->caller.function, task->function) == 0;
    if (relation == HOLDS_LINE)
        return strcmp(place->at.function, task->function) == 0 &&
               (!task->word || strstr(place->text, task->word));
    FREED char *value = text_format("= %s(", task->function);
    return strstr(place->text, value) != NULL;
}

static const Task *find_task(const Lab *lab, const Place *place, Relation relation)
{
    const Task *task;
    for (int number = 1; (task = lab_task(lab, number)); number++)
        if (is_related(task, place, relation))
            return task;
    return NULL;
}

const Task *task_giving_value(const Lab *lab, const Place *place)
{
    return find_task(lab, place, GIVES_VALUE);
}

const Task *task_nearest(const Lab *lab, const Places *places)
{
    for (Relation relation = GIVES_VALUE; relation <= HOLDS_CALL; relation++)
        for (const Place *place = places->list; place < places->list + places->count; place++) {
            // A member's line is such as ".minImageCount = choose_image_count(&limits),".
            const Task *found = find_task(lab, place, relation);
            if (found && (relation != GIVES_VALUE || place->text[0] == '.'))
                return found;
        }
    return find_task(lab, &(Place){.at = places->gave_up}, HOLDS_LINE);
}
