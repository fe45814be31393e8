// The last marks of each student, kept so that the next run marks only what has changed.
#pragma once

#include "../intake/submission.h"
#include "../marking/marks.h"

typedef struct {
    char *folder;
    uint64_t grader; // changes with anything but the submission that a mark depends on
} MarkCache;

// After runner_choose_checks.
MarkCache cache_open(const char *out, const Grader *grader);

uint64_t cache_key(const MarkCache *cache, const Intake *intake);
bool cache_read(const MarkCache *cache, const char *student, uint64_t key, Marks *marks);
void cache_write(const MarkCache *cache, const char *student, uint64_t key, const Marks *marks);
