// Putting a failure into words. Each message finishes the sentence "The program ...".
#pragma once

#include "run.h"

// A fault that the layer or validation saw is the likelier cause, and is reported instead.
void verdict_fail(Run *run, const char *format, ...) PRINTF(2);
void verdict_broke(Run *run, const char *format, ...) PRINTF(2);
void verdict_skip(Run *run, const char *reason);

#define EXPECT(run, condition, ...) ((condition) ? (void)0 : verdict_fail(run, __VA_ARGS__))

// Fails the run if the layer or validation saw a fault. Leaks are left to their own case.
void verdict_check_rules(Run *run);

void verdict_timed_out(Run *run);
void verdict_ended_unasked(Run *run);

// Fails the run, saying how the program ended and what it last printed.
void verdict_bad_exit(Run *run, const char *when);

// The exit code, or -1 for a program that is running or died of a signal.
int exit_code(const Run *run);
