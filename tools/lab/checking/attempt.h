// One program, built and judged as a whole.
#pragma once

#include "failure.h"
#include "runner.h"

#define REASON_SIZE 400
#define DETAIL_SIZE 6000

// For one item: the first cause for which its cases did not pass, or else the first advice that it
// got.
typedef struct {
    bool earned; // the whole program passes all of its cases
    int points;  // that it gets in the end
    Failure failure;
    char advice[1200];
} Outcome;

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

// Of `items`, the one whose failure is the first cause after that of item `after`, or after none if
// that is -1. Returns -1 if there is no other cause.
int outcomes_next_cause(const Outcome *outcomes, unsigned items, int after);

// "KIND: TEXT" on one line, in an array of REASON_SIZE.
void reason_store(char *reason, const char *kind, const char *text);
