// One cause of failure, as the checker's results give it.
#pragma once

#include "place.h"

// It holds no pointers. All text is valid UTF-8.
typedef struct {
    int order;       // the same for the same cause, and lower for an earlier one
    char name[32];   // of the first case that it failed
    char others[96]; // the other cases, as many as fit on a line
    char kind[32], rule[128], field[96], call[48];
    bool uninitialised;
    char message[1500], driver[400], should[400], chapter[48];
    Places places;
} Failure;

const cJSON *result_of(const cJSON *results, const char *name); // NULL if that case is not there

// The cause of that case's result. `results` may be NULL, for a case that comes by itself.
Failure failure_read(const cJSON *results, const cJSON *result);

// A mistake of C, which has no more to do with the case that met it than with any other.
bool failure_is_of_c(const Failure *failure);
bool failure_is_on_any_driver(const Failure *failure);

void failure_print(const Failure *failure, bool in_full);
