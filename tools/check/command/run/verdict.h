// Reaching a verdict on a run. Each message finishes the sentence "The program ...".
//
// The first verdict stands. After it every wait returns at once, so that a case's script can be a
// plain list of steps.
#pragma once

#include "run.h"

bool run_is_open(const Run *run);

// A finding of the rules is the likelier cause, and is reported instead.
void verdict_fail(Run *run, const char *format, ...) PRINTF(2);
void verdict_broke(Run *run, const char *format, ...) PRINTF(2);
void verdict_skip(Run *run, const char *reason);

// Advice is no verdict. A course rule is a failure in the course, and advice to any other program.
void verdict_advise(Run *run, const char *format, ...) PRINTF(2);
void verdict_course_rule(Run *run, const char *format, ...) PRINTF(2);

#define EXPECT(run, condition, ...) ((condition) ? (void)0 : verdict_fail(run, __VA_ARGS__))
#define PREFER(run, condition, ...) ((condition) ? (void)0 : verdict_course_rule(run, __VA_ARGS__))

// Has the expectations that follow point to the program's call of that function, if it makes that
// from one place. `field` and `role` are as in a Pointer, and may be NULL.
void point_failures_at(Run *run, const char *call, const char *field, const char *role);
void point_failures_at_picture(Run *run);

// The same for a place that the rules have noted. It takes what finding_point does.
void point_failures_to(Run *run, const Stack *stack, const char *role, const char *field);

// Fails the run if the rules have found a fault. Leaks and assumptions are left to their cases.
void verdict_check_rules(Run *run);
bool finding_is_fault(const Run *run, const Finding *finding);
unsigned finding_count(const Run *run);
const Finding *finding_of_kind(const Run *run, FindingKind kind);
void verdict_by_finding(Run *run, const Finding *finding);

bool same_failure(const Verdict *a, const Verdict *b);

// Takes a failure back, for a program that turns out to have an excuse.
void verdict_reopen(Run *run);
