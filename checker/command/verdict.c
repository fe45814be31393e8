#include "verdict.h"

#include "findings.h"
#include "processes.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#define MOST_QUOTED 300

static char *find_cause(const Run *run)
{
    if (run->report->faulted)
        return text_format("%.*s", FAULT_SIZE, run->report->fault);
    if (run->doomed)
        return NULL;
    const Findings findings = findings_read(&run->rig);
    free(findings.leak);
    return findings.error;
}

static void decide(Run *run, Status status, const char *message)
{
    if (!run_is_open(run))
        return;
    Verdict *verdict = &run->verdict;
    verdict->status = status;
    snprintf(verdict->message, sizeof verdict->message, "%s", message);
    snprintf(verdict->failing_call, sizeof verdict->failing_call, "%s", run->driver.failing_call);
    if (run->report->troubled)
        snprintf(verdict->driver_did, sizeof verdict->driver_did, "%.*s", FAULT_SIZE - 1,
                 run->report->driver_did);
}

void verdict_fail(Run *run, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    FREED char *cause = find_cause(run);
    decide(run, FAILED, cause ? cause : message);
}

void verdict_broke(Run *run, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    FREED char *cause = find_cause(run);
    if (cause)
        text_append(&cause, "\nThen it %s", message);
    run->verdict.broke |= run_is_open(run);
    decide(run, FAILED, cause ? cause : message);
}

void verdict_skip(Run *run, const char *reason)
{
    decide(run, SKIPPED, reason);
}

void verdict_check_rules(Run *run)
{
    FREED char *cause = find_cause(run);
    if (cause)
        decide(run, FAILED, cause);
}

int exit_code(const Run *run)
{
    return run->exited && WIFEXITED(run->exit_status) ? WEXITSTATUS(run->exit_status) : -1;
}

static const char *remark_on_vulkan(const Run *run)
{
    // The loader may refuse an instance before the layer hears of it.
    const bool expected =
        run->settings->stage != 1 && !run->doomed && !strstr(run->output, "vkCreateInstance");
    return expected && run->report->pid == 0 ? ", and never called Vulkan to make an instance" : "";
}

void verdict_timed_out(Run *run)
{
    const unsigned processes = family_survey().count;
    FREED char *forks =
        processes > 1 ? text_format(". It had forked into %u processes", processes) : NULL;
    verdict_broke(run, "hangs: it did not %s before the time limit of %d s%s%s", run->awaited,
                  run->settings->timeout, remark_on_vulkan(run), forks ? forks : "");
}

// From the last line that speaks of an error, or else the last line. Advice about the loader's
// variables is left out: it is the checker that set them, and not the user.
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

void verdict_bad_exit(Run *run, const char *when)
{
    FREED char *words = last_words(run);
    if (WIFSIGNALED(run->exit_status))
        verdict_broke(run, "crashed with signal %d (%s) %s%s%s", WTERMSIG(run->exit_status),
                      strsignal(WTERMSIG(run->exit_status)), when, remark_on_vulkan(run), words);
    else
        verdict_broke(run, "exited with status %d %s%s%s", exit_code(run), when,
                      remark_on_vulkan(run), words);
}

void verdict_ended_unasked(Run *run)
{
    verdict_check_rules(run);
    run->left_early = run_is_open(run) && exit_code(run) == 0 && run->report->frames > 0;
    FREED char *when = text_format("when it had yet to %s", run->awaited);
    verdict_bad_exit(run, when);
}
