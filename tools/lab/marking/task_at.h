// Which task a place in a program belongs to, by its text alone. Each is NULL if none does.
#pragma once

#include "../definition/lab.h"
#include "place.h"

const Task *task_giving_value(const Lab *lab, const Place *place); // that its line takes
const Task *task_nearest(const Lab *lab, const Places *places);
