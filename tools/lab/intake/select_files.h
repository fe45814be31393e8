// Of the files in one program's folders: which are meant, and by what names.
#pragma once

#include "../code/sources.h"
#include "gather.h"

// What there is to mark.
typedef struct {
    Sources sources;
    int format;    // that its workspace.txt gives; 0 if it has none
    char *remarks; // a line on each file that was set aside or renamed; may be NULL
    char *problem; // why it is unclear what to mark, or NULL

    // Set by submission_take.
    int edition;   // of the lessons, by whose lab it is to be marked
    bool is_mixed; // with the files of another
    char *misfit;  // why this grader cannot mark the edition that it is of, or NULL
} Intake;

void intake_free(Intake *intake);

typedef struct {
    const Sources *sources;
    const Symbols *symbols; // one for each source
} Starter;

typedef struct {
    const Sent *sent;
    char *name; // as it would be in a workspace, such as src/device (1).c
    bool is_aside;
} Candidate;

// Changes the candidates' names.
Intake select_files(Candidate *candidates, int count, const Starter *starter);
