// One submission's marks, and what each lost point was lost for.
#pragma once

#include "../checking/attempt.h"

#define MAX_LOSSES 24
#define STAGE_BROKEN "Broken in the finished stage" // the title beside `taken_for_stage`

// One thing that is wrong, and what it costs.
typedef struct {
    char task[100];   // such as "TODO 04.3, choose_extent"; "" if it is not put down to one
    int part, number; // as in Parts; and of its task, or 0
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
    int edition;  // of the lessons, whose lab it is marked by; 0 for the grader's usual one
    int score;
    bool is_lower_bound; // as a hand-out's grader finds it. Then no points are shown.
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
