// Finds the line at fault in code that is known to have one, by trying small edits to it.
#pragma once

#include "../checking/failure.h"
#include "../code/sources.h"
#include "syntax.h"

#define MAX_SPANS 64

// In one file: the student's code that is at fault, and the reference's for the same job.
typedef struct {
    const Source *own, *reference;
    Span own_spans[MAX_SPANS], reference_spans[MAX_SPANS];
    int own_count, reference_count;
} Suspect;

typedef enum { STILL_FAILS, MENDED, NO_MORE_TRIALS } Trial;

// Tries the program with that text for the file: on the case that failed, or on them all.
typedef struct {
    Trial (*try)(void *context, const Source *edited, bool on_all_cases);
    void *context;
} Trier;

Place place_in(const Source *source, size_t offset);

// Puts the lines of an edit that mends it first among the failure's places, and returns whether
// there is one.
bool search_for_line(const Suspect *suspects, int count, const Trier *trier, const char *warnings,
                     Failure *failure);
