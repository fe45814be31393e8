// From a failure to the part of the lab that can help with it.
#pragma once

#include "marks.h"

typedef struct {
    const Task *task; // whose function holds the line, or gives the faulty value; NULL if none does
    int task_item;
    bool gives_value;
    int item;           // whose hints to give; -1 if none would help
    const char *advice; // for this kind of finding; NULL if there is none
} Lead;

// `failed` is an item that was not earned.
Lead lead_from(const Lab *lab, const Marks *marks, int failed);
