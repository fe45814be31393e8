#include "baseline.h"

#include "common.h"

static void fill(Baseline *baseline, const Run *run)
{
    baseline->works = !run->verdict.broke;
    baseline->verdict = run->verdict;
    baseline->idles = run->idles;
    baseline->format = (VkFormat)run->seen->format;
    baseline->picture = picture_latest(run->simulated);
    baseline->call_count =
        run->simulated->call_count < MAX_CALLS ? run->simulated->call_count : MAX_CALLS;
    for (unsigned i = 0; i < baseline->call_count; i++)
        memcpy(baseline->calls[i], run->simulated->calls[i], CALL_NAME_SIZE - 1);
    memcpy(baseline->output, run->output, run->output_length);
    baseline->known = true;
}

void baseline_record(const Run *plain)
{
    fill(plain->baseline, plain);
}

Run ordinary_run(const Run *like)
{
    return (Run){.settings = like->settings, .display = like->display, .baseline = like->baseline};
}

const Baseline *baseline_of(Run *run)
{
    static Baseline own; // of this process, which runs one case
    if (run->baseline->known)
        return run->baseline;
    if (!own.known) {
        run_halt(run);
        Run plain = ordinary_run(run);
        run_start(&plain);
        script_plain(&plain);
        fill(&own, &plain);
        run_stop(&plain);
    }
    return &own;
}

const Findings *baseline_findings(const Run *like)
{
    static Findings findings;
    Run plain = ordinary_run(like);
    plain.lenient = true;
    run_start(&plain);
    script_plain(&plain);
    run_halt(&plain);
    memcpy(&findings, &plain.harness.shared->findings, sizeof findings);
    run_stop(&plain);
    return &findings;
}

bool fails_only_here(Run *run)
{
    if (run->verdict.status != FAILED)
        return false;
    const Baseline *baseline = baseline_of(run);
    return baseline->works && !same_failure(&baseline->verdict, &run->verdict);
}

bool has_lost_triangle(Run *run)
{
    const Shape shape = latest_shape(run);
    if (!run_is_open(run) || !in_course(run) || !shape_unlike_triangle(&shape))
        return false;
    const Shape usual = picture_shape(&baseline_of(run)->picture);
    return !shape_unlike_triangle(&usual);
}

static bool has_line(const char *text, const char *line, size_t length)
{
    for (const char *at = text; *at; at += *at == '\n') {
        const size_t own = strcspn(at, "\n");
        if (own == length && memcmp(at, line, length) == 0)
            return true;
        at += own;
    }
    return false;
}

bool said_more_than(const Run *run, const char *other)
{
    for (const char *at = run->output; *at; at += *at == '\n') {
        const size_t length = strcspn(at, "\n");
        if (length > strspn(at, " \t\r") && !has_line(other, at, length))
            return true;
        at += length;
    }
    return false;
}

bool said_something_new(Run *run)
{
    return run->output_length > 0 && said_more_than(run, baseline_of(run)->output);
}

bool takes_flags(Run *run)
{
    static char *const nonsense[] = {"--present-mode", "nonsense", NULL};
    run_halt(run);
    Run control = ordinary_run(run);
    control.driver = run->driver;
    control.arguments = nonsense;
    run_start(&control);
    AWAIT(&control, control.exited || control.seen->swapchains.made > 0,
          "refuse a mode that does not exist");
    const bool refused = control.seen->swapchains.made == 0;
    run_stop(&control);
    return refused;
}
