// Marking one submission: build it the course's way, and let triangle-check judge it.
#pragma once

#include "failure.h"
#include "trial.h"

#define REASON_SIZE 400
#define DETAIL_SIZE 6000
#define MAX_LOSSES 24
#define STAGE_BROKEN "Broken in the finished stage" // the title beside `taken_for_stage`

// For one item: why the first of its cases did not pass, or else the first advice that it got.
typedef struct {
    bool earned; // the whole program holds all of its cases
    int points;  // that it gets in the end
    char failed_case[32];
    Failure failure;
    char advice[1200];
} Outcome;

// One thing that is wrong, and what it costs.
typedef struct {
    char task[100];   // such as "TODO 04.3, choose_extent"; "" if it is not put down to one
    int points;       // 0 for a slip from an earlier lab
    unsigned items;   // that those are taken from
    bool is_of_stage; // in a challenge: the finished stage had this right
    enum { FAILS, UNWRITTEN, DOES_NOT_COMPILE } how;
    Failure failure; // for any `how`, its message and chapter are set
} Loss;

// It holds no pointers, so that it can be passed between processes. All text is valid UTF-8.
typedef struct {
    bool given;   // false if the machine or the checker could not tell. Then there is no score.
    bool unclear; // the same, but because it is not clear what to mark. The machine is sound.
    int score;
    int taken_for_stage; // in a challenge, from what the items have earned
    bool built;
    unsigned failed;               // the items that the program fails as a whole
    char method[REASON_SIZE];      // a line on how it was marked, if that needs saying
    char reason[REASON_SIZE];      // one line on why it is not full marks; "" if it is
    char first_error[REASON_SIZE]; // if the program is not built
    char detail[DETAIL_SIZE];      // what the compiler said, or why there is no mark
    char notes[REASON_SIZE * 2];   // on checks that this machine lacks
    char remarks[DETAIL_SIZE];     // a line on each file that was set aside, renamed or filled in
    Outcome outcomes[MAX_ITEMS];
    Loss losses[MAX_LOSSES];
    int loss_count;
} Marks;

void marks_take(const Grader *grader, const char *folder, Marks *marks);

// The same, in a scratch folder that may be used again. Without `check` it only builds.
void marks_take_in(const Grader *grader, const char *folder, const char *work, bool check,
                   Marks *marks);

// Of `items`, the one whose failure is the first cause after that of item `after`, or after none if
// that is -1. Returns -1 if there is no other cause.
int outcomes_next_cause(const Outcome *outcomes, unsigned items, int after);

// sheet.c
void marks_print(const Lab *lab, const Marks *marks);
void marks_print_compiler(const Marks *marks); // its warnings, or why there is no program
void marks_write_json(const char *path, const Lab *lab, const Marks *marks);

// class.c, hint.c and watch.c; each returns the exit status
int mark_class(Grader *grader, const char *folder, const char *out);
int give_hint(Grader *grader, const char *folder);
int watch_folder(Grader *grader, const char *folder, const char *afterwards);
