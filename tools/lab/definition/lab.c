#include "lab.h"

#include "../code/filenames.h"
#include "text.h"

int lab_item_of_case(const Lab *lab, const char *name)
{
    for (int i = 0; i < lab->item_count; i++)
        if (text_has_word(lab->items[i].cases, name))
            return i;
    return -1;
}

int lab_task_count(const Lab *lab)
{
    int count = 0;
    for (int i = 0; i < lab->item_count; i++)
        count += lab->items[i].todo_count;
    return count;
}

const Task *lab_task(const Lab *lab, int number)
{
    for (const Item *item = lab->items; item < lab->items + lab->item_count; item++)
        for (const Task *task = item->tasks; task < item->tasks + item->todo_count; task++)
            if (task->number == number)
                return task;
    return NULL;
}

char *lab_task_list(const Lab *lab)
{
    char *list = text_format("%s", "");
    const Task *task;
    for (int number = 1; (task = lab_task(lab, number)); number++)
        text_append(&list, "%s %s%s%s\n", task->file, task->function, task->word ? " " : "",
                    task->word ? task->word : "");
    return list;
}

bool lab_is_hunt(const Lab *lab)
{
    return text_starts_with(lab->id, HUNTS);
}

// The shaders' come last, so that the others have the same numbers with or without them.
void lab_number_tasks(Lab *lab)
{
    int number = 0;
    for (int in_shader = 0; in_shader < 2; in_shader++)
        for (Item *item = lab->items; item < lab->items + lab->item_count; item++)
            for (Task *task = item->tasks; task < item->tasks + item->todo_count; task++)
                if (task_is_in_shader(task) == in_shader)
                    task->number = ++number;
}

bool lab_has_shader_task(const Lab *lab)
{
    const Task *last = lab_task(lab, lab_task_count(lab));
    return last && task_is_in_shader(last);
}

void lab_drop_shader_tasks(Lab *lab)
{
    for (Item *item = lab->items; item < lab->items + lab->item_count; item++) {
        int kept = 0;
        for (const Task *task = item->tasks; task < item->tasks + item->todo_count; task++)
            if (!task_is_in_shader(task))
                item->tasks[kept++] = *task;
        item->todo_count = kept;
        item->has_tasks_hints &= kept > 0; // with no task left, it keeps them as its own
        if (item->has_tasks_hints)
            item_take_tasks_hints(item);
    }
}

// A task with fewer hints than there are steps holds its last one back until the last step.
static const char *hint_at_step(const Task *task, int step, int steps)
{
    const int last = task->hint_count - 1;
    if (step == steps - 1)
        return task->hints[last];
    return step < last ? task->hints[step] : NULL;
}

static char *join_hints(const Item *item, int step)
{
    char *joined = NULL;
    for (const Task *task = item->tasks; task < item->tasks + item->todo_count; task++) {
        const char *hint = hint_at_step(task, step, item->hint_count);
        if (hint && item->todo_count > 1)
            text_append(&joined, "%sFor %s: ", joined ? " " : "",
                        task_is_in_shader(task) ? task->file : task->function);
        if (hint)
            text_append(&joined, "%s", hint);
    }
    return joined;
}

void item_take_tasks_hints(Item *item)
{
    item->has_tasks_hints = true;
    item->hint_count = 0;
    for (const Task *task = item->tasks; task < item->tasks + item->todo_count; task++)
        if (task->hint_count > item->hint_count)
            item->hint_count = task->hint_count;
    for (int step = 0; step < item->hint_count; step++)
        item->hints[step] = join_hints(item, step);
}

bool task_is_in_shader(const Task *task)
{
    return name_is_glsl(task->file);
}

char *task_path(const Task *task)
{
    return text_format("%s/%s", task_is_in_shader(task) ? "shaders" : "src", task->file);
}
