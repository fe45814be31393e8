// A student's folder, as it really arrives. It is only ever read.
#pragma once

typedef struct {
    char *root;    // the workspace's top folder
    char *sources; // the folder with main.c
    char *problem; // if it is not NULL, the other two are
} Submission;

// Looks through enclosing folders, and past old build output and an archiver's leavings.
Submission submission_find(const char *folder);
void submission_free(const Submission *submission);

// Copies its sources and GLSL to `work`/src and `work`/shaders. Returns a problem, or NULL.
char *submission_copy(const Submission *submission, const char *work);

// "FILE:LINE" of the FATAL line of that TODO, or NULL if it is gone.
char *submission_find_todo(const Submission *submission, int stage, int number);
