// Verdicts on a program that has ended, or has not when it should have.
#pragma once

#include "verdict.h"

void verdict_timed_out(Run *run);
void verdict_ended_unasked(Run *run);

// Fails the run, saying how the program ended and what it last printed.
void verdict_bad_exit(Run *run, const char *when);

// "exited with status 1 WHEN. It last printed: ...", to be freed.
char *describe_exit(const Run *run, const char *when);

// As point_failures_at, for where it crashed or stopped.
void point_failures_at_ending(Run *run);
