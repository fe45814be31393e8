#include "lab.h"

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
    const Item *last = &lab->items[lab->item_count - 1];
    return last->first_todo - 1 + last->todo_count;
}

const Task *lab_task(const Lab *lab, int number)
{
    for (const Item *item = lab->items; item < lab->items + lab->item_count; item++)
        if (number < item->first_todo + item->todo_count)
            return &item->tasks[number - item->first_todo];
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
