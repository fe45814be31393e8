// Which hints there are for an open TODO, or for a fault.
#pragma once

#include "../marking/marks.h"

#define MAX_HINTS (MAX_PER_ITEM + 2)

// From a nudge to nearly the answer.
typedef struct {
    char *list[MAX_HINTS];
    int count;
} Hints;

// What a fault belongs to. Either may be NULL.
typedef struct {
    const Task *task;
    const Item *item; // whose hints are about it
} Topic;

Topic topic_of(const Lab *lab, const Loss *loss);

Hints hints_for_task(const Lab *lab, const Task *task);
Hints hints_for_loss(const Lab *lab, const Loss *loss); // the first is about its finding
void hints_free(Hints *hints);
