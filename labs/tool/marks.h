// Marking one submission: build it the course's way, and let triangle-check judge it.
#pragma once

#include "lab.h"

#define REASON_SIZE 400
#define DETAIL_SIZE 6000

typedef struct {
    const char *course; // absolute
    Lab lab;
    const char *timeout, *jobs; // for triangle-check
} Grader;

// For one item that was not earned: the first of its cases that did not pass.
typedef struct {
    bool earned;
    char failed_case[32];
    char program[1200], driver[400], should[400], chapter[48];
} Outcome;

// It holds no pointers, so that it can be passed between processes. All text is valid UTF-8.
typedef struct {
    int score;
    bool built;
    bool plain_failed;
    char reason[REASON_SIZE]; // one line on why it is not full marks; "" if it is
    char detail[DETAIL_SIZE]; // what the compiler said
    Outcome outcomes[MAX_ITEMS];
} Marks;

void marks_take(const Grader *grader, const char *folder, Marks *marks);

// sheet.c
void marks_print(const Lab *lab, const Marks *marks);
void marks_print_outcome(const Outcome *outcome);
void marks_write_json(const char *path, const Lab *lab, const Marks *marks);

// class.c and hint.c; each returns the exit status
int mark_class(const Grader *grader, const char *folder, const char *out);
int give_hint(const Grader *grader, const char *folder);
