// Of the files in one program's folders: which are meant, and by what names.
#pragma once

#include "gather.h"
#include "submission.h"

typedef struct {
    const Sources *sources;
    const Symbols *symbols; // one for each source
} Starter;

typedef struct {
    const Sent *sent;
    char *name; // as it would be in a workspace, such as src/device (1).c
    bool is_aside;
} Piece;

// Changes the pieces' names.
Intake sift(Piece *pieces, int count, const Starter *starter);
