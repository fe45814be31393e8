#include "await.h"

#include "machine.h"
#include "processes.h"

#define MOST_PROCESSES 32
#define MOST_MEMORY ((size_t)2 << 30)
#define SURVEY_SECONDS 0.25
#define PING_SECONDS 0.25
#define QUIET_SECONDS 2.0
#define OVERDUE_SHARE 0.8
#define MOST_TIME_LIMITS 8 // that one step is given on a busy machine

static void judge_leftovers(Run *run)
{
    const unsigned left = descendants_survey().count;
    if (left > 0 && (in_course(run) || run->simulated->frames == 0) && !run->driver_failed)
        verdict_broke(run, "forked, and left %u process(es) running when it ended", left);
    else if (left > 0)
        verdict_course_rule(run, "left %u process(es) running when it ended", left);
}

static void survey(Run *run)
{
    const bool is_first = run->next_survey == 0;
    if (seconds_now() < run->next_survey)
        return;
    run->next_survey = seconds_now() + SURVEY_SECONDS;
    if (is_first)
        return;
    const ProcessTree tree = descendants_survey();
    if (tree.count > MOST_PROCESSES)
        verdict_broke(run, "forked more than %d processes", MOST_PROCESSES);
    if (tree.resident_bytes > MOST_MEMORY)
        verdict_broke(run, "used more than %zu GB of memory", MOST_MEMORY >> 30);
}

// A program may draw only when it is asked to, or only when its picture changes. Or it may be
// waiting for the user to read a message.
static void nudge(Run *run)
{
    if (run->seen->swapchains.made > 0)
        desktop_ask_to_redraw(&run->desktop);
    const double now = seconds_now();
    const bool is_half_way = run->desktop.rounds == 1 && run->last_pong > run->last_ping;
    if (in_course(run) || now < run->last_frame + PING_SECONDS ||
        (now < run->last_ping + PING_SECONDS && !is_half_way))
        return;
    run->last_ping = now;
    if (desktop_dismiss_dialogs(&run->desktop) || !run->desktop.window)
        return;

    // One that takes no pings is trusted for now. If it has hung, its close button will show that.
    if (!desktop_ping(&run->desktop) && run->simulated->frames > 0 &&
        desktop_has_close_button(&run->desktop)) {
        run->last_pong = now;
        run->desktop.rounds++;
    }
}

bool is_quiet(const Run *run)
{
    return !in_course(run) && run->desktop.rounds >= 2 &&
           run->last_pong > run->last_frame + (run->idles ? PING_SECONDS : QUIET_SECONDS);
}

bool is_idle(Run *run)
{
    const bool idle =
        is_quiet(run) && run->simulated->frames > 0 && (run->idles || !run->simulated->troubled);
    run->idles |= idle;
    return idle;
}

bool is_overdue(const Run *run)
{
    return seconds_now() > run->started + run->settings->timeout * OVERDUE_SHARE;
}

void await_begin(Run *run, const char *what)
{
    run->awaited = what;
    point_failures_at(run, NULL, NULL, NULL);
    run->started = seconds_now();
    run->deadline = run->started + run->settings->timeout + run->extra_seconds;
}

// On a busy machine the program gets as long as it would take to have had its share of a core.
static bool is_out_of_time(Run *run)
{
    if (run->exited || !run_is_open(run) || seconds_now() <= run->deadline)
        return false;
    const double taken = seconds_now() - run->started - run->extra_seconds;
    const double limit = run->settings->timeout;
    if (taken * machine_cpu_share() >= limit * FAIR_CPU_SHARE)
        return true;
    run->deadline = seconds_now() + limit;
    run->starved = taken > limit * MOST_TIME_LIMITS;
    return run->starved;
}

void await_change(Run *run)
{
    if (run->exited) {
        verdict_ended_unasked(run);
        return;
    }
    if (!run_listen(run) && !run->hands_off)
        nudge(run);
    const char *unfit = run->unfit ? run->unfit(run) : NULL;
    if (unfit)
        verdict_skip(run, unfit);
    if (run->output_length == MOST_OUTPUT)
        verdict_broke(run, "flooded its output: more than %d MB", MOST_OUTPUT >> 20);
    if (run->exited)
        judge_leftovers(run);
    if (!run->lenient)
        verdict_check_rules(run);
    survey(run);
    if (is_out_of_time(run)) {
        run->timed_out = true;
        run->never_drew = is_quiet(run) && run->simulated->frames == 0;
        verdict_timed_out(run);
    }
}

void run_again(Run *run, Driver driver)
{
    if (!run_is_open(run))
        return;
    run_stop(run);
    run->driver = driver;
    run_start(run);
}
