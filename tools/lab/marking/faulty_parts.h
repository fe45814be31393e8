// Finds the parts of a failing program that are at fault, by trying them among the reference's.
#pragma once

#include "../checking/attempt.h"
#include "parts.h"

typedef struct {
    bool is_found;               // false if the program can only be judged whole
    char *no_verdict;            // why the machine could not tell, or NULL
    Attempt *failing[MAX_PARTS]; // for each part at fault, a program that only it spoils
    PartSet kept[MAX_PARTS];     // of the student's, in that attempt
} FaultyParts;

// `whole` is the student's program as it came. Only the items that it fails are tried, but for
// empty tasks.
FaultyParts faulty_parts_find(const Grader *grader, const Parts *parts, const Attempt *whole,
                              const char *work);
void faulty_parts_free(FaultyParts *faults);
