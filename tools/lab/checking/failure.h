// One cause of failure, and the cases that it fails, as the checker's results give them.
#pragma once

#include "diagnosis.h"

// It holds no pointers. All text is valid UTF-8.
typedef struct {
    int order;       // the same for the same cause, and lower for one that the checker tells sooner
    char name[32];   // of the first case that it failed
    char others[96]; // the other cases, as many as fit on a line
    char driver[400], chapter[48];
    Diagnosis diagnosis;
    char also[1200];   // a line on each further fault of the same run
    char look_up[120]; // names that the line at fault lacks, for a hint
} Failure;

const cJSON *result_of(const cJSON *results, const char *name); // NULL if that case is not there

// The cause of that case's result. `results` may be NULL, for a case that comes by itself.
Failure failure_read(const cJSON *results, const cJSON *result);

bool failure_is_on_any_driver(const Failure *failure);

// Each length adds to the one before.
typedef enum { WHAT_AND_WHERE, WITH_DRIVER, WITH_ADVICE } Length;
void failure_print(const Failure *failure, Length length);
