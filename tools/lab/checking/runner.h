// Running the course's build and triangle-check in a scratch folder, and telling whose fault a
// failure is. Returned strings and JSON are the caller's to free.
#pragma once

#include "../definition/lab_editions.h"
#include "files.h"
#include "json.h"

typedef struct {
    LabEditions *editions;

    // Of one of those.
    const char *course; // absolute
    Lab lab;
    Kit kit;

    const char *timeout, *jobs; // for triangle-check
    int most_seconds;           // for all of one submission
    double deadline;            // when those are up, by seconds_now; 0 outside a submission
    bool machine_tested; // the machine has passed the self-test, so no submission pays for one
    const char *machine_fault; // why it failed that, or NULL
    const char *checks;        // the compiler's flags for finding C mistakes; NULL until chosen
    const char *notes;         // a line on each of those that this machine lacks
    char *store;               // for the objects that a class has in common, or NULL
    bool whole_only;           // no task is marked by itself
    bool tries_edits;          // to find the line at fault, which takes too long for a class

    // For `watch`.
    bool is_streamed;        // to STREAM_FILE
    const char *first;       // cases to start with
    bool (*is_wanted)(void); // asked often; the build or the check is abandoned if it says no
} Grader;

#define STREAM_FILE "verdicts.jsonl" // in the scratch folder, while the checker runs

#define ALL_ITEMS (~0U)
#define ITEM(index) (1U << (index)) // in a set of a lab's items

typedef enum { BUILT, DOES_NOT_BUILD, BUILD_TOO_SLOW, BUILD_CUT_SHORT, MACHINE_CANNOT_BUILD } Build;

void grader_use_edition(Grader *grader, const LabEdition *edition);

// Sets `checks` and `notes`.
void runner_choose_checks(Grader *grader);

// Around the marking of a class.
void runner_prepare(Grader *grader);
void runner_finish(Grader *grader);

// `output` gets the start of what the compiler said, or why it was cut short.
Build runner_build(const Grader *grader, const char *work, size_t limit, char **output);

// The checker's results for those items' cases; or NULL, and the reason in `cause`.
cJSON *runner_check(const Grader *grader, const char *work, unsigned items, char **cause);

// Whether that case passes, or with NULL all of the lab's.
bool runner_passes(const Grader *grader, const char *work, const char *name);

// NULL if this machine can check programs, or else why not.
char *runner_test_machine(const Grader *grader);
