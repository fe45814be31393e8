// Runs a command to its end, within limits, and leaves nothing of it running.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define JOB_TIMED_OUT (-1)
#define JOB_ABANDONED (-2)
#define JOB_NOT_STARTED 127

typedef struct {
    char **command;
    const char *folder;      // where it runs; it is removed if this process is interrupted
    const char *output;      // the file, in that folder, for all that it prints
    int seconds;             // not counting a pause
    size_t memory_bytes;     // per process; 0 for no limit
    bool (*is_wanted)(void); // asked often while it runs; NULL if it always is
} Job;

// Its exit code, 128 plus its signal, JOB_TIMED_OUT or JOB_ABANDONED.
int job_run(const Job *job);
