// One run of the program under one simulated driver.
//
// The first verdict stands. After it every wait returns at once, so that a case's script can be a
// plain list of steps.
#pragma once

#include "desktop.h"
#include "rig.h"
#include "settings.h"
#include "text.h"

#include <sys/types.h>

#define MESSAGE_SIZE 1000

typedef enum { UNDECIDED, PASSED, FAILED, SKIPPED } Status;

typedef struct {
    Status status;
    bool broke; // it crashed, hung or never started: other cases would only say the same
    char message[MESSAGE_SIZE]; // for a failure, what follows "The program ..."
    char driver_did[FAULT_SIZE];
    char failing_call[CALL_NAME_SIZE];
} Verdict;

typedef struct {
    const Settings *settings;
    const char *display;
    Driver driver;
    Verdict verdict;
    bool doomed;     // the driver has failed for good, so validation's findings are moot
    bool hands_off;  // do not ask the window to redraw while waiting
    bool left_early; // it exited 0, unasked, in the middle of the script

    Rig rig;
    Report *report;
    Desktop desktop;
    pid_t pid;
    bool exited;
    int exit_status; // as from waitpid
    int signals, output_pipe;
    char *output;
    size_t output_length;

    const char *awaited;
    double deadline, next_survey;
} Run;

void run_start(Run *run);
void run_stop(Run *run);
void run_again(Run *run, Driver driver); // unless there is a verdict already

// Sleeps until `condition` holds. If the program ends or time runs out first, that is a failure,
// and `what` finishes the sentence "It did not ...".
#define AWAIT(run, condition, what)                                                                \
    for (run_begin_wait(run, what); run_is_open(run) && !(condition);)                             \
    run_wait(run)

void run_begin_wait(Run *run, const char *what);
void run_wait(Run *run);
bool run_is_open(const Run *run);
