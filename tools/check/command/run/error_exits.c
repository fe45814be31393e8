#include "error_exits.h"

#include <string.h>

bool output_names(const Run *run, const char *names)
{
    FREED char *list = text_format("%s", names);
    char *rest = list;
    for (const char *name; (name = strsep(&rest, "|"));)
        if (strcasestr(run->output, name))
            return true;
    return false;
}

static void remark(Run *run, void (*say)(Run *, const char *, ...), const char *when)
{
    FREED char *message = describe_exit(run, when);
    point_failures_at_ending(run);
    say(run, "%s", message);
}

void judge_stop(Run *run, const char *names)
{
    if (!run_is_open(run))
        return;
    if (!stopped_on_purpose(run))
        verdict_bad_exit(run, "instead of reporting the failure");
    else if (run->desktop.dialogs > 0) // which we cannot read
        return;
    else if (exit_code(run) == 0)
        remark(run, verdict_course_rule, "instead of reporting the failure with exit status 1");
    else if (!said_something_new(run))
        remark(run, verdict_course_rule, "without saying why");
    else if (!output_names(run, names))
        remark(run, verdict_advise, "without naming the cause");
    else if (exit_code(run) < 0 || (in_course(run) && exit_code(run) != 1))
        remark(run, verdict_advise, "where exit status 1 would tell a failure from a crash");
}

// It may have fallen back on OpenGL, or be showing the error in a window.
static void await_exit_or_close(Run *run)
{
    AWAIT(run, run->exited || is_quiet(run) || is_overdue(run), "give up with an error");
    if (run->exited)
        return;
    if (run->desktop.window)
        close_window(run);
    else
        verdict_skip(run, "it goes on without a window, which cannot be told from a hang");
    if (run_is_open(run))
        run->verdict.status = PASSED;
}

void expect_stop(Run *run, const char *names)
{
    run->driver_failed = true;
    if (!in_course(run))
        await_exit_or_close(run);
    AWAIT(run, run->exited, "give up with an error");
    judge_stop(run, names);
}
