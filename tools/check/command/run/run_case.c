#include "run_case.h"

#include "../pictures/wrong_picture.h"
#include "../report/find_writer.h"
#include "../report/locate.h"
#include "../shaders/explain.h"
#include "files.h"
#include "machine.h"
#include "other_causes.h"
#include "suspicions.h"

#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

#define MOST_TRIES 3 // of a case that is paused each time

static const char *needs_portable_window(const Run *run)
{
    return run->seen->x11_only ? "it makes an X11 surface itself, or through a library that is "
                                 "linked in, and this is another window system's driver"
                               : NULL;
}

static const char *needs_glfw_window(const Run *run)
{
    const bool has_window = run->seen->surfaces.made > 0 || run->seen->x11_only;
    if (has_window && !run->simulated->glfw_is_overridden)
        return "this window system can be simulated only for a program that links GLFW as a shared "
               "library";
    return needs_portable_window(run);
}

static Run run_for(const Case *which, Run run)
{
    run.driver = which->driver;
    run.kinds = which->kinds;
    run.arguments = which->arguments;
    run.elsewhere = which->elsewhere;
    if (which->needs != ANY_WINDOW)
        run.unfit = which->needs == GLFW_WINDOW ? needs_glfw_window : needs_portable_window;
    return run;
}

static void conclude(Run *run, Status status, const char *message)
{
    FREED char *copy = text_format("%s", message);
    verdict_reopen(run);
    run->verdict.status = status;
    snprintf(run->verdict.message, MESSAGE_SIZE, "%s", copy);
}

static void turn_into_advice(Run *run, const char *preface)
{
    FREED char *what = text_format("%s", run->verdict.message);
    verdict_reopen(run);
    run->verdict.advice[0] = '\0';
    verdict_advise(run, "%s%s", preface, what);
    run->verdict.status = PASSED;
}

// Did it leave because of the driver, or does it always stop there, as with "--frames 5"?
static bool always_ends_there(const Run *run)
{
    Run control = ordinary_run(run);
    run_start(&control);
    await_frames(&control, run->simulated->frames + 5);
    const bool ends = control.ended_unasked && exit_code(&control) == 0;
    run_stop(&control);
    return ends;
}

// Validation has crashed or hung on correct programs, and it is we who force it on this one.
static bool validation_is_to_blame(const Case *which, const Run *run)
{
    const bool crashed = run->seen->crashed_in_validation && !stopped_on_purpose(run);
    const bool hung = run->timed_out && !run->never_drew && run->seen->devices.made > 0;
    if (run->verdict.has_finding || !(crashed || hung) || !run->harness.shared->orders.validates)
        return false;
    Run bare = run_for(which, ordinary_run(run));
    bare.driver.no_validation = true;
    run_start(&bare);
    which->script(&bare);
    const bool survives = bare.verdict.status != FAILED;
    run_stop(&bare);
    return survives;
}

// It broke no rule, and chose not to draw with Vulkan: lavapipe may lack what it needs.
static bool cannot_run_here(const Run *run)
{
    if (run->simulated->frames > 0 || suspicion_behind(run))
        return false;
    return run->simulated->lacked_feature || (run->never_drew && !run->verdict.has_finding) ||
           (run->simulated->loaded && run->ended_unasked && stopped_on_purpose(run));
}

static void give_no_verdict(Run *run)
{
    FREED char *reason = text_format(
        "%s: it %s",
        run->simulated->lacked_feature
            ? "the program needs a feature that lavapipe lacks"
            : "the program did not draw, and may need a file or a feature that is not here",
        run->verdict.message);
    conclude(run, UNCHECKED, reason);
}

// Outside the course, only a broken rule, a crash, a hang or a wrong picture stays a failure.
static void consider_excuses(const Case *which, Run *run)
{
    const bool is_plain = which == case_at(0);
    const bool refused = run->ended_unasked && stopped_on_purpose(run);
    if (validation_is_to_blame(which, run)) {
        run->verdict.cannot_simulate = true;
        conclude(run, is_plain ? UNCHECKED : SKIPPED,
                 "it crashes or hangs under the validation layer, and not without it");
    } else if (cannot_run_here(run) && (is_plain || !baseline_of(run)->works)) {
        give_no_verdict(run);
    } else if (which->excuse == ANYTHING && fails_only_here(run)) {
        turn_into_advice(run, "is not ready for this driver, which today's specification forbids. "
                              "It ");
    } else if (which->excuse == REFUSAL &&
               (refused || (run->never_drew && said_something_new(run))) &&
               baseline_of(run)->works) {
        turn_into_advice(run, "does not run on this driver. It ");
    } else if (which->excuse == STOPPING && refused && run->simulated->troubled) {
        verdict_reopen(run);
        judge_stop(run, which->cause);
    }
}

// One that cannot start ends the program before the rules are there to see it.
static bool sanitizer_failed(const Run *run)
{
    return run->seen->sanitizer_failed || (!run->seen->started && !run->simulated->loaded &&
                                           strstr(run->output, "AddressSanitizer"));
}

static void reconsider(const Case *which, Run *run)
{
    const char *unfit = run->unfit ? run->unfit(run) : NULL;
    run->verdict.cannot_simulate = unfit != NULL;
    if (unfit)
        conclude(run, SKIPPED, unfit);
    else if (run->exited && WIFSIGNALED(run->exit_status) && WTERMSIG(run->exit_status) == SIGKILL)
        conclude(run, UNCHECKED, "something killed the program. Is the machine short of memory?");
    else if (sanitizer_failed(run))
        conclude(run, UNCHECKED, "the program's sanitizer failed, and the log says how");
    else if ((run->stuck_in_validation || run->seen->validation_gave_up) &&
             !run->verdict.has_finding)
        conclude(run, UNCHECKED, "the validation layer stalled, by a fault of its own");
    else if (run->seen->instances.made > 0 && !run->simulated->has_instance)
        conclude(run, UNCHECKED, "the program chooses a Vulkan driver of its own");
    else if (run->simulated->has_instance && run->seen->instances.made == 0 &&
             run->simulated->frames > 0)
        conclude(run, UNCHECKED, "the program keeps the checker's layers out");
    else if (run->verdict.status != FAILED)
        return;
    else if (run->ended_unasked && exit_code(run) == 0 && run->simulated->frames > 0 &&
             always_ends_there(run))
        conclude(run, SKIPPED, "it ends by itself before this case is over");
    else if (!in_course(run))
        consider_excuses(which, run);
}

static Run run_script(const Case *which, Run start)
{
    Run run = run_for(which, start);
    run_start(&run);
    which->script(&run);
    verdict_check_rules(&run);
    run_halt(&run);
    return run;
}

// A rule that is broken on the ordinary driver too fails `plain`, and has its cost there. A
// challenge's case passes if that is all that is wrong with it.
static void consider_plain(const Case *which, Run *run)
{
    if (!which->challenge || run->verdict.status != FAILED || !run->verdict.has_finding)
        return;
    const Baseline *baseline = baseline_of(run);
    if (!baseline->works || !baseline->verdict.has_finding)
        return;
    Run start = ordinary_run(run);
    start.excused = baseline_findings(run);
    Run again = run_script(which, start);
    if (run_is_open(&again))
        verdict_reopen(run);
    run_stop(&again);
}

static void consider_the_machine(Run *run, bool paused)
{
    FREED char *full =
        run->verdict.status == FAILED ? machine_lacks_room(run->harness.folder) : NULL;
    if (paused)
        conclude(run, UNCHECKED, "the checker was paused, as by Ctrl-Z, so run it again");
    else if (run->starved)
        conclude(run, UNCHECKED, "the machine is too busy to give the program its time");
    else if (full)
        conclude(run, UNCHECKED, full);
}

static void write_log(const Run *run, const char *path)
{
    const Verdict *verdict = &run->verdict;
    FREED char *validation = harness_read(&run->harness, VALIDATION_FILE);
    FREED char *sanitizer = harness_read(&run->harness, SANITIZER_FILE);
    FREED char *places = places_format(&verdict->places, 0, 5);
    FREED char *text = text_format(
        "--- what the program printed\n%s\n--- what validation found\n%s\n--- verdict\n%s\n",
        run->output, validation, verdict->status == PASSED ? "passed" : verdict->message);
    text_append(&text, "%s", places);
    if (*sanitizer)
        text_append(&text, "--- what the sanitizer printed\n%s\n", sanitizer);
    if (verdict->advice[0])
        text_append(&text, "--- advice\n%s\n", verdict->advice);
    file_write(path, text, strlen(text));
}

Verdict run_case(int index, const Settings *settings, const char *display, Baseline *baseline,
                 const char *log)
{
    const Case *which = case_at(index);
    Run run;
    bool paused = runs_were_paused();
    for (int tries = 1; tries == 1 || (paused && tries <= MOST_TRIES); tries++) {
        if (tries > 1)
            run_stop(&run);
        run = run_script(which,
                         (Run){.settings = settings, .display = display, .baseline = baseline});
        consider_plain(which, &run);
        paused = runs_were_paused();
    }
    if (index == 0)
        baseline_record(&run);
    reconsider(which, &run);
    consider_the_machine(&run, paused || runs_were_paused());
    if (index == 0)
        suspicions_advise(&run);
    if (run_is_open(&run))
        run.verdict.status = PASSED;
    suspicions_explain(&run);
    if (run.verdict.status == FAILED && run.verdict.finding.kind == FOUND_WRONG_PICTURE)
        picture_explain(&run);
    if (run.verdict.status == FAILED) {
        find_writer(&run);
        locate_failure(&run);
        shaders_explain(&run);
        if (index == 0)
            find_other_causes(&run);
    }
    if (run.verdict.status == FAILED || run.verdict.status == UNCHECKED || settings->logs)
        write_log(&run, log);
    run_stop(&run);
    return run.verdict;
}
