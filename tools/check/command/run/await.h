// Waiting for the program, within the limits that every run has.
#pragma once

#include "exits.h"

// Sleeps until `condition` holds. If the program ends or time runs out first, that is a failure,
// and `what` finishes the sentence "It did not ...".
#define AWAIT(run, condition, what)                                                                \
    for (await_begin(run, what); run_is_open(run) && !(condition);)                                \
    await_change(run)

void await_begin(Run *run, const char *what);
void await_change(Run *run);

// Outside the course: it has stopped drawing, but it still answers its window.
bool is_quiet(const Run *run);

// The same, where that can only mean that it draws when its picture changes and not before.
bool is_idle(Run *run);

// This wait has used up most of its time. For a wait whose end is no failure.
bool is_overdue(const Run *run);

// Starts the program anew, unless there is a verdict already.
void run_again(Run *run, Driver driver);
