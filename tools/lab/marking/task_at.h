// From a failure's lines to the lab's task that they point to.
#pragma once

#include "../definition/lab.h"
#include "place.h"

typedef struct {
    const Task *task; // NULL if there is none
    int number, item;
    bool gives_value; // and does not hold the line
} TaskAt;

// The task whose function gives the value that this line assigns.
TaskAt task_giving_value(const Lab *lab, const Place *place);

// The one that gives a faulty member its value; or else that holds a line, or the call to one.
TaskAt task_nearest(const Lab *lab, const Places *places);
