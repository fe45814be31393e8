// A student's folder, as it really arrives. It is only ever read.
#pragma once

#include <stdint.h>

typedef struct {
    char *root;    // the workspace's top folder
    char *sources; // the folder with main.c
    char *problem; // if it is not NULL, the other two are
} Submission;

// Looks through enclosing folders, and past old build output and an archiver's leavings.
Submission submission_find(const char *folder);
void submission_free(const Submission *submission);

// Makes `work`/src and `work`/shaders copies of its sources and GLSL. Returns a problem, or NULL.
char *submission_copy(const Submission *submission, const char *work);

// A number that changes whenever one of those is saved, added or removed.
uint64_t submission_stamp(const Submission *submission);

// "FILE:LINE" of the FATAL line of that TODO, or NULL if it is gone.
char *submission_find_todo(const Submission *submission, int stage, int number);
