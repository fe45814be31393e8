// One program, built and judged as a whole.
#pragma once

#include "marks.h"

#define ALL_ITEMS (~0U)
#define MAX_BROKEN 5 // so many leave no points

typedef struct {
    bool given, built, is_too_slow;
    char reason[REASON_SIZE];
    char detail[DETAIL_SIZE]; // what the compiler said, or why there is no verdict
    unsigned failed;          // a bit for each item that was asked for and is not earned
    Outcome outcomes[MAX_ITEMS];

    // For a challenge: each cause among the stage's own cases that no item has failed for.
    Failure broken[MAX_BROKEN];
    int broken_count;
} Attempt;

// Only the cases of `items` are run; with none, it only builds. The caller frees the result.
Attempt *attempt_make(const Grader *grader, const Sources *sources, const char *work,
                      unsigned items);

// "KIND: TEXT" on one line, in an array of REASON_SIZE.
void reason_store(char *reason, const char *kind, const char *text);
