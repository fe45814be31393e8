// The last marks of each student, kept so that the next run marks only what has changed.
#pragma once

#include "marks.h"
#include "submission.h"

typedef struct {
    char *folder;
    uint64_t grader; // changes with anything but the submission that a mark depends on
} Memo;

// After trial_choose_checks. Gives up if another run has it open.
Memo memo_open(const char *out, const Grader *grader);

uint64_t memo_key(const Memo *memo, const Intake *intake);
bool memo_recall(const Memo *memo, const char *student, uint64_t key, Marks *marks);
void memo_keep(const Memo *memo, const char *student, uint64_t key, const Marks *marks);
