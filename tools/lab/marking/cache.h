// Marks that are kept in a folder, each with a key that changes when they might.
#pragma once

#include "../intake/submission.h"
#include "marks.h"

// Of all but the submission, and the checks for C mistakes that this machine has.
uint64_t cache_grader_key(const Grader *grader);
uint64_t cache_add_checks(uint64_t key, const Grader *grader); // after runner_choose_checks
uint64_t cache_key(uint64_t grader_key, const Intake *intake);

bool cache_read(const char *folder, const char *student, uint64_t key, Marks *marks);
void cache_write(const char *folder, const char *student, uint64_t key, const Marks *marks);
