// A workspace on its way to a lab. There are four versions of each file that is handed out.
#pragma once

#include "../code/sources.h"

#define OWN_FOLDER ".lab/own"   // the instructor's definitions that it was laid out from
#define BASE_FOLDER ".lab/base" // from format 3, only during a move

typedef struct {
    const char *workspace; // the student's version is read from here, as each is needed
    Sources base;          // as it was handed out
    Sources next;          // the new lab's, with the student's earlier TODOs still open
    Sources fresh;         // the new lab's, with those filled in from the reference
    const char *suffix;    // for what is kept: "04", "hunt" or "challenge"
    const char *scratch;   // a temporary folder
} Move;
