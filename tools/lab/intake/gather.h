// Everything that a student sent, with the archives opened. It is only ever read.
#pragma once

#include "../code/symbols.h"

typedef struct {
    char *path; // from the top, with an archive as if it were a folder
    enum { SENT_SOURCE, SENT_RECORD, SENT_LINK, SENT_UNOPENED, SENT_OTHER } kind;
    int archive;       // which one it is in, from 1; 0 if none
    char *fault;       // why a source, a folder or an archive cannot be read; follows its name
    char *name, *text; // a source's: as name_as_source gives it, and "" if there is a fault
    Symbols symbols;   // a source's
    char *lab, *format, *own; // what a workspace.txt says; any may be NULL
} Sent;

typedef struct {
    Sent *list;
    int count;
    char *problem; // it is past a limit
} SentFiles;

// Leaves out hidden files, build output, and what "make lab" and "make submit" keep in a workspace.
SentFiles gather(const char *path);
void sent_files_free(SentFiles *sent_files);
