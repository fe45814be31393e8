// Chooses which of the lab's hints can help with a failure.
#pragma once

#include "../marking/marks.h"
#include "../marking/task_at.h"

typedef struct {
    TaskAt at;
    int item;           // whose hints to give; -1 if none would help
    const char *advice; // for this kind of finding; NULL if there is none
} HintChoice;

// `failed` is an item that was not earned.
HintChoice hint_choose(const Lab *lab, const Marks *marks, int failed);
