#include "verdict.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FORMAT_INTO(message, format)                                                               \
    char message[MESSAGE_SIZE];                                                                    \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    vsnprintf(message, sizeof(message), format, arguments);                                        \
    va_end(arguments)

bool run_is_open(const Run *run)
{
    return run->verdict.status == UNDECIDED;
}

unsigned finding_count(const Run *run)
{
    const unsigned count = run->harness.shared->findings.count;
    return count < MAX_FINDINGS ? count : MAX_FINDINGS;
}

const Finding *finding_of_kind(const Run *run, FindingKind kind)
{
    for (unsigned i = 0; i < finding_count(run); i++)
        if (run->harness.shared->findings.list[i].kind == kind)
            return &run->harness.shared->findings.list[i];
    return NULL;
}

// The same rule, broken by the same field of the same call. Its values depend on the driver.
static bool is_excused(const Run *run, const Finding *finding)
{
    for (unsigned i = 0; run->excused && i < run->excused->count && i < MAX_FINDINGS; i++) {
        const Finding *other = &run->excused->list[i];
        const Pointer *here = &finding->pointers[0], *there = &other->pointers[0];
        if (finding->kind == other->kind &&
            strncmp(finding->rule, other->rule, RULE_NAME_SIZE) == 0 &&
            strncmp(here->stack.call, there->stack.call, CALL_NAME_SIZE) == 0 &&
            strncmp(here->field, there->field, FIELD_SIZE) == 0)
            return true;
    }
    return false;
}

bool finding_is_fault(const Run *run, const Finding *finding)
{
    if (finding->kind == FOUND_VALIDATION_LEAK || finding->kind == FOUND_MEMORY_LEAK ||
        finding->kind == FOUND_ASSUMED || is_excused(run, finding))
        return false;
    if (finding->gravity == COURSE_RULE)
        return in_course(run) && !run->driver_failed;
    return finding->kind != FOUND_VALIDATION_ERROR || !run->driver_failed;
}

// The first, since later ones tend to follow from it.
static const Finding *find_cause(const Run *run)
{
    for (unsigned i = 0; i < finding_count(run); i++)
        if (finding_is_fault(run, &run->harness.shared->findings.list[i]))
            return &run->harness.shared->findings.list[i];
    return NULL;
}

static void decide(Run *run, Status status, const Finding *cause, const char *message)
{
    if (!run_is_open(run))
        return;
    Verdict *verdict = &run->verdict;
    verdict->status = status;
    verdict->has_finding = cause != NULL;
    verdict->finding = cause ? *cause : run->subject; // the program could write to the original
    verdict->finding.rule[RULE_NAME_SIZE - 1] = verdict->finding.text[FINDING_SIZE - 1] = '\0';
    if (!cause) {
        verdict->finding.frame = run->simulated->frames;
        verdict->finding.after_trouble = run->simulated->troubled;
    }
    snprintf(verdict->message, sizeof verdict->message, "%s%s", cause ? verdict->finding.text : "",
             message);
    snprintf(verdict->failing_call, sizeof verdict->failing_call, "%s", run->driver.failing_call);
    if (run->simulated->troubled)
        memcpy(verdict->driver_did, run->simulated->trouble, sizeof verdict->driver_did - 1);
}

void point_failures_to(Run *run, const Stack *stack, const char *role, const char *field)
{
    run->subject = (Finding){.kind = FOUND_WRONG_RESULT};
    finding_point(&run->subject, stack, role, field);
}

void point_failures_at(Run *run, const char *call, const char *field, const char *role)
{
    point_failures_to(run, call ? site_of(run->seen, call) : NULL, role, field);
}

void point_failures_at_picture(Run *run)
{
    run->subject = (Finding){.kind = FOUND_WRONG_PICTURE};
}

void verdict_by_finding(Run *run, const Finding *finding)
{
    decide(run, FAILED, finding, "");
}

void verdict_check_rules(Run *run)
{
    const Finding *cause = find_cause(run);
    if (cause)
        verdict_by_finding(run, cause);
}

void verdict_fail(Run *run, const char *format, ...)
{
    FORMAT_INTO(message, format);
    verdict_check_rules(run);
    decide(run, FAILED, NULL, message);
}

void verdict_broke(Run *run, const char *format, ...)
{
    FORMAT_INTO(message, format);
    const Finding *cause = find_cause(run);
    FREED char *details = text_format("%s%s", cause ? "\nThen it " : "", message);
    run->verdict.broke |= run_is_open(run);
    decide(run, FAILED, cause, details);
}

void verdict_skip(Run *run, const char *reason)
{
    decide(run, SKIPPED, NULL, reason);
}

void verdict_advise(Run *run, const char *format, ...)
{
    FORMAT_INTO(message, format);
    if (run_is_open(run) && !run->verdict.advice[0])
        memcpy(run->verdict.advice, message, sizeof message);
}

void verdict_course_rule(Run *run, const char *format, ...)
{
    FORMAT_INTO(message, format);
    (in_course(run) ? verdict_fail : verdict_advise)(run, "%s", message);
}

bool same_failure(const Verdict *a, const Verdict *b)
{
    if (!a->has_finding || !b->has_finding)
        return strcmp(a->message, b->message) == 0;
    const Finding *one = &a->finding, *other = &b->finding;
    return one->kind == other->kind && strcmp(one->rule, other->rule) == 0 &&
           (one->rule[0] || strcmp(one->text, other->text) == 0);
}

void verdict_reopen(Run *run)
{
    Verdict *verdict = &run->verdict;
    verdict->status = UNDECIDED;
    verdict->broke = verdict->has_finding = false;
    verdict->message[0] = '\0';
}
