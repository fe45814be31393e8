// One cause of failure, explained. triangle-check makes it, triangle-lab reads it back and may add
// the line at fault, and every report prints it.
#pragma once

#include "place.h"

// It holds no pointers. All text is valid UTF-8.
typedef struct {
    char message[1900]; // what went wrong, with the values that show it
    Places places;      // where
    char should[400];   // what to try

    // For programs, and for choosing a hint. Each is "" if it is not known.
    char kind[32];
    char rule[128];           // validation's
    char call[48], field[96]; // as "VkViewport.width"
    bool uninitialised;
} Diagnosis;

// A mistake of C, which has no more to do with the case that met it than with any other.
bool diagnosis_is_of_c(const Diagnosis *diagnosis);

// As the members `message`, `should` and `cause` of a result. Returns that cause.
cJSON *diagnosis_to_json(const Diagnosis *diagnosis, cJSON *result);
Diagnosis diagnosis_from_json(const cJSON *result);

// What went wrong, after that label, and where. Each line is indented by as much as the label is.
void diagnosis_print(const Diagnosis *diagnosis, const char *label);
