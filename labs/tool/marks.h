// Marking one submission: build it the course's way, and let triangle-check judge it.
#pragma once

#include "trial.h"

#define REASON_SIZE 400
#define DETAIL_SIZE 6000

// For one item: the first of its cases that did not pass, or else the first advice that it got.
typedef struct {
    bool earned;
    char failed_case[32];
    char program[1200], driver[400], should[400], chapter[48];
    char advice[1200];
} Outcome;

// It holds no pointers, so that it can be passed between processes. All text is valid UTF-8.
typedef struct {
    bool given; // false if the machine or the checker could not tell. Then there is no score.
    int score;
    bool built;
    bool plain_failed;
    char reason[REASON_SIZE]; // one line on why it is not full marks; "" if it is
    char detail[DETAIL_SIZE]; // what the compiler said, or why there is no mark
    Outcome outcomes[MAX_ITEMS];
} Marks;

void marks_take(const Grader *grader, const char *folder, Marks *marks);

// sheet.c
void marks_print(const Lab *lab, const Marks *marks);
void marks_print_outcome(const Outcome *outcome);
void marks_write_json(const char *path, const Lab *lab, const Marks *marks);

// class.c and hint.c; each returns the exit status
int mark_class(Grader *grader, const char *folder, const char *out);
int give_hint(const Grader *grader, const char *folder);
