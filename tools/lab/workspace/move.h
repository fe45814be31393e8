// A workspace on its way to a lab. The whole move is worked out here, before any file is changed.
#pragma once

#include "../code/sources.h"

#define OWN_FOLDER ".lab/own"   // the instructor's definitions that it was laid out from
#define BASE_FOLDER ".lab/base" // in formats 1 and 2

typedef struct {
    const char *workspace;
    const char *suffix;  // for what is kept: "04", "hunt" or "challenge"
    const char *scratch; // a temporary folder

    // Four versions of each file that is handed out.
    Sources yours; // as the student has it, with all else in src/ and shaders/
    Sources base;  // as it was handed out
    Sources next;  // the new lab's, with the student's earlier TODOs still open
    Sources fresh; // the new lab's, with those filled in from the reference

    // What `yours` and `base` become, and what the student is told of it.
    Sources result, result_base;
    Sources merged; // for each file that was merged, the name of the student's copy
    char *report;
} Move;
