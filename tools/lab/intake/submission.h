// A student's work, as it really arrives. It is only ever read.
#pragma once

#include "../definition/lab_editions.h"
#include "select_files.h"

#include <stdint.h>

typedef struct {
    char *root;    // the workspace's top folder
    char *sources; // the folder with main.c
    char *problem; // if it is not NULL, the other two are
} Submission;

// Looks through enclosing folders, and past old build output and an archiver's leavings.
Submission submission_find(const char *folder);
void submission_free(const Submission *submission);

// The lab that its workspace.txt names. Gives up if there is none.
char *submission_lab(const char *path);

// `path` is a folder, an archive or a single file.
Intake submission_take(const char *path, LabEditions *editions);

// A number that changes whenever one of those is saved, added or removed.
uint64_t submission_stamp(const Submission *submission);

// "FILE:LINE" of the mark of that open TODO, or NULL if it is gone.
char *submission_find_todo(const Submission *submission, int stage, int number);
