// Laying a student's code beside the reference's.
#pragma once

#include "syntax.h"

// The reference's text, with the student's name for each variable that they both have. To be freed.
char *rename_like(const Code *reference, const Code *student);

// From 0 for nothing in common, to 1 for the same words in any order.
double likeness(const Code *one, Range of_one, const Code *other, Range of_other);

bool means_same(const Code *one, Range of_one, const Code *other, Range of_other);

// A stretch of the student's words, and what the reference has in its place. Either may be empty.
typedef struct {
    Range own, wanted;
} Difference;

// Returns how many there are, which may be more than `most`.
int differences_find(const Code *student, Range own, const Code *reference, Range wanted,
                     Difference *list, int most);
