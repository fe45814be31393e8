#include "verdict.h"

#include "processes.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#define MOST_QUOTED 300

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

static unsigned finding_count(const Run *run)
{
    const unsigned count = run->rig.shared->findings.count;
    return count < MAX_FINDINGS ? count : MAX_FINDINGS;
}

const Finding *finding_of_kind(const Run *run, FindingKind kind)
{
    for (unsigned i = 0; i < finding_count(run); i++)
        if (run->rig.shared->findings.list[i].kind == kind)
            return &run->rig.shared->findings.list[i];
    return NULL;
}

static bool is_fault(const Run *run, const Finding *finding)
{
    if (finding->kind == FOUND_VALIDATION_LEAK)
        return false;
    if (finding->gravity == TASTE)
        return in_course(run) && !run->doomed;
    return finding->kind != FOUND_VALIDATION_ERROR || !run->doomed;
}

// The first, since later ones tend to follow from it.
static const Finding *find_cause(const Run *run)
{
    for (unsigned i = 0; i < finding_count(run); i++)
        if (is_fault(run, &run->rig.shared->findings.list[i]))
            return &run->rig.shared->findings.list[i];
    return NULL;
}

static void decide(Run *run, Status status, const Finding *cause, const char *message)
{
    if (!run_is_open(run))
        return;
    Verdict *verdict = &run->verdict;
    verdict->status = status;
    verdict->has_finding = cause != NULL;
    if (cause) {
        verdict->finding = *cause; // the program could write to the original
        verdict->finding.rule[RULE_NAME_SIZE - 1] = verdict->finding.text[FINDING_SIZE - 1] = '\0';
    }
    snprintf(verdict->message, sizeof verdict->message, "%s%s", cause ? verdict->finding.text : "",
             message);
    snprintf(verdict->failing_call, sizeof verdict->failing_call, "%s", run->driver.failing_call);
    if (run->played->troubled)
        memcpy(verdict->driver_did, run->played->trouble, sizeof verdict->driver_did - 1);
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
    FREED char *sequel = text_format("%s%s", cause ? "\nThen it " : "", message);
    run->verdict.broke |= run_is_open(run);
    decide(run, FAILED, cause, sequel);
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

void verdict_taste(Run *run, const char *format, ...)
{
    FORMAT_INTO(message, format);
    (in_course(run) ? verdict_fail : verdict_advise)(run, "%s", message);
}

bool same_cause(const Verdict *a, const Verdict *b)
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

static const char *remark_on_vulkan(const Run *run)
{
    const bool expected = run->settings->stage != 1 && !run->doomed;
    return expected && !run->played->loaded ? ", and never called Vulkan" : "";
}

// For the reader only: from the last line that speaks of an error, or else the last line. The
// lessons' advice about the loader's variables is left out, since it is we who set them.
static char *last_words(const Run *run)
{
    FREED char *text = text_format("%s", run->output);
    char *start = NULL;
    for (char *at = text; (at = strstr(at, "error: ")); at++)
        if (at == text || at[-1] == '\n')
            start = at;
    char *end = start ? strstr(start, "\nVK_") : NULL;
    if (!end || !strstr(end, "VK_LOADER_DEBUG"))
        end = text + strlen(text);
    while (end > text && strchr(" \r\n", end[-1]))
        end--;
    *end = '\0';
    if (!start || end - start >= MOST_QUOTED)
        start = strrchr(text, '\n') ? strrchr(text, '\n') + 1 : text;
    return text_format("%s%.*s", *text ? ". It last printed:\n" : ", printing nothing", MOST_QUOTED,
                       start);
}

char *describe_exit(const Run *run, const char *when)
{
    FREED char *words = last_words(run);
    if (WIFSIGNALED(run->exit_status))
        return text_format("%s with signal %d (%s) %s%s%s",
                           stopped_on_purpose(run) ? "stopped" : "crashed",
                           WTERMSIG(run->exit_status), strsignal(WTERMSIG(run->exit_status)), when,
                           remark_on_vulkan(run), words);
    return text_format("exited with status %d %s%s%s", exit_code(run), when, remark_on_vulkan(run),
                       words);
}

void verdict_timed_out(Run *run)
{
    if (run->never_drew) {
        FREED char *words = last_words(run);
        verdict_broke(run, "answers its window, but presented nothing in %d s%s%s",
                      run->settings->timeout, remark_on_vulkan(run), words);
        return;
    }
    const unsigned processes = family_survey().count;
    FREED char *forks =
        processes > 1 ? text_format(". It had forked into %u processes", processes) : NULL;
    verdict_broke(run, "hangs: it did not %s before the time limit of %d s%s%s", run->awaited,
                  run->settings->timeout, remark_on_vulkan(run), forks ? forks : "");
}

void verdict_bad_exit(Run *run, const char *when)
{
    FREED char *message = describe_exit(run, when);
    verdict_broke(run, "%s", message);
}

void verdict_ended_unasked(Run *run)
{
    verdict_check_rules(run);
    run->ended_unasked = run_is_open(run);
    FREED char *when = text_format("when it had yet to %s", run->awaited);
    verdict_bad_exit(run, when);
}
