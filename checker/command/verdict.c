#include "verdict.h"

#include "hangs.h"
#include "last_words.h"
#include "processes.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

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
    if (finding->kind == FOUND_VALIDATION_LEAK || finding->kind == FOUND_MEMORY_LEAK)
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
    verdict->finding = cause ? *cause : run->subject; // the program could write to the original
    verdict->finding.rule[RULE_NAME_SIZE - 1] = verdict->finding.text[FINDING_SIZE - 1] = '\0';
    if (!cause) {
        verdict->finding.frame = run->played->frames;
        verdict->finding.after_trouble = run->played->troubled;
    }
    snprintf(verdict->message, sizeof verdict->message, "%s%s", cause ? verdict->finding.text : "",
             message);
    snprintf(verdict->failing_call, sizeof verdict->failing_call, "%s", run->driver.failing_call);
    if (run->played->troubled)
        memcpy(verdict->driver_did, run->played->trouble, sizeof verdict->driver_did - 1);
}

void expect_of(Run *run, const char *call, const char *field, const char *role)
{
    run->subject = (Finding){.kind = FOUND_WRONG_RESULT};
    finding_point(&run->subject, call ? site_of(run->seen, call) : NULL, role, field);
}

void expect_of_picture(Run *run)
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

// Where it crashed or stopped, if the rules saw that.
static Finding ending_of(const Run *run)
{
    const bool died = WIFSIGNALED(run->exit_status);
    Finding ending = run->seen->ending;
    if (ending.kind != (died ? FOUND_CRASH : FOUND_STOP))
        ending = (Finding){0};
    ending.kind = stopped_on_purpose(run) ? FOUND_STOP : FOUND_CRASH;
    ending.text[FINDING_SIZE - 1] = ending.pointers[0].stack.call[CALL_NAME_SIZE - 1] = '\0';
    return ending;
}

static const char *remark_on_vulkan(const Run *run, const Finding *finding)
{
    const Stack *stack = &finding->pointers[0].stack;
    const bool expected = run->settings->stage != 1 && !run->doomed;
    const bool placed = stack->in_vulkan || (in_course(run) && stack->depth > 1);
    return expected && !run->played->loaded && !placed ? ", and never called Vulkan" : "";
}

// What follows the first sentence: the finding's remark, and what the program printed.
static char *sequel_of(const Run *run, const Finding *finding, bool only_trouble)
{
    const bool in_vulkan = finding->kind == FOUND_CRASH && finding->pointers[0].stack.in_vulkan;
    FREED char *words = last_words(in_vulkan && in_course(run) ? "" : run->output, only_trouble);
    char *sequel = text_format("%s%s", remark_on_vulkan(run, finding),
                               *words || only_trouble ? "" : ", printing nothing");
    if (finding->text[0] || *words)
        text_append(&sequel, ".%s%s%s%s", finding->text[0] ? " " : "", finding->text,
                    *words ? " It last printed:\n" : "", words);
    return sequel;
}

char *describe_exit(const Run *run, const char *when)
{
    const Finding ending = ending_of(run);
    const Stack *stack = &ending.pointers[0].stack;
    FREED char *sequel = sequel_of(run, &ending, ending.kind == FOUND_CRASH && stack->depth > 0);
    if (!WIFSIGNALED(run->exit_status))
        return text_format("exited with status %d %s%s", exit_code(run), when, sequel);
    const char *call = stack->call[0] || !stack->in_vulkan ? stack->call : "a Vulkan call";
    return text_format("%s%s%s with signal %d (%s) %s%s",
                       ending.kind == FOUND_STOP ? "stopped" : "crashed", *call ? " inside " : "",
                       call, WTERMSIG(run->exit_status), strsignal(WTERMSIG(run->exit_status)),
                       when, sequel);
}

void expect_of_ending(Run *run)
{
    run->subject = ending_of(run);
}

void verdict_timed_out(Run *run)
{
    run->subject = hang_examine(run);
    FREED char *sequel = sequel_of(run, &run->subject, !run->never_drew);
    if (run->never_drew) {
        verdict_broke(run, "answers its window, but presented nothing in %d s%s",
                      run->settings->timeout, sequel);
        return;
    }
    const unsigned processes = family_survey().count;
    FREED char *forks =
        processes > 1 ? text_format(". It had forked into %u processes", processes) : NULL;
    verdict_broke(run, "hangs: it did not %s before the time limit of %d s%s%s", run->awaited,
                  run->settings->timeout, forks ? forks : "", sequel);
}

void verdict_bad_exit(Run *run, const char *when)
{
    FREED char *message = describe_exit(run, when);
    expect_of_ending(run);
    if (!in_course(run) || !run->played->wanted_opengl || run->seen->surfaces.made > 0) {
        verdict_broke(run, "%s", message);
        return;
    }
    run->subject = (Finding){.kind = FOUND_OPENGL_WINDOW};
    finding_point(&run->subject, &run->played->asked_for_window, NULL, NULL);
    verdict_broke(run,
                  "asked GLFW for an OpenGL window. glfwWindowHint has to set GLFW_CLIENT_API to "
                  "GLFW_NO_API, after glfwInit and before glfwCreateWindow.\nThen it %s",
                  message);
}

void verdict_ended_unasked(Run *run)
{
    verdict_check_rules(run);
    run->ended_unasked = run_is_open(run);
    FREED char *when = text_format("when it had yet to %s", run->awaited);
    verdict_bad_exit(run, when);
}
