#include "exits.h"

#include "hangs.h"
#include "last_output.h"
#include "processes.h"

#include <string.h>
#include <sys/wait.h>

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
    const bool expected = run->settings->stage != 1 && !run->driver_failed;
    const bool placed = stack->in_vulkan || (in_course(run) && stack->depth > 1);
    return expected && !run->simulated->loaded && !placed ? ", and never called Vulkan" : "";
}

// What follows the first sentence: the finding's remark, and what the program printed.
static char *details_of(const Run *run, const Finding *finding, bool only_trouble)
{
    const bool in_vulkan = finding->kind == FOUND_CRASH && finding->pointers[0].stack.in_vulkan;
    FREED char *words = last_output(in_vulkan && in_course(run) ? "" : run->output, only_trouble);
    char *details = text_format("%s%s", remark_on_vulkan(run, finding),
                                *words || only_trouble ? "" : ", printing nothing");
    if (finding->text[0] || *words)
        text_append(&details, ".%s%s%s%s", finding->text[0] ? " " : "", finding->text,
                    *words ? " It last printed:\n" : "", words);
    return details;
}

char *describe_exit(const Run *run, const char *when)
{
    const Finding ending = ending_of(run);
    const Stack *stack = &ending.pointers[0].stack;
    FREED char *details = details_of(run, &ending, ending.kind == FOUND_CRASH && stack->depth > 0);
    if (!WIFSIGNALED(run->exit_status))
        return text_format("exited with status %d %s%s", exit_code(run), when, details);
    const char *call = stack->call[0] || !stack->in_vulkan ? stack->call : "a Vulkan call";
    return text_format("%s%s%s with signal %d (%s) %s%s",
                       ending.kind == FOUND_STOP ? "stopped" : "crashed", *call ? " inside " : "",
                       call, WTERMSIG(run->exit_status), strsignal(WTERMSIG(run->exit_status)),
                       when, details);
}

void point_failures_at_ending(Run *run)
{
    run->subject = ending_of(run);
}

void verdict_timed_out(Run *run)
{
    run->subject = hang_examine(run);
    FREED char *details = details_of(run, &run->subject, !run->never_drew);
    if (run->never_drew) {
        verdict_broke(run, "answers its window, but presented nothing in %d s%s",
                      run->settings->timeout, details);
        return;
    }
    const unsigned processes = descendants_survey().count;
    FREED char *forks =
        processes > 1 ? text_format(". It had forked into %u processes", processes) : NULL;
    verdict_broke(run, "hangs: it did not %s before the time limit of %d s%s%s", run->awaited,
                  run->settings->timeout, forks ? forks : "", details);
}

void verdict_bad_exit(Run *run, const char *when)
{
    FREED char *message = describe_exit(run, when);
    point_failures_at_ending(run);
    if (!in_course(run) || !run->simulated->wanted_opengl || run->seen->surfaces.made > 0) {
        verdict_broke(run, "%s", message);
        return;
    }
    run->subject = (Finding){.kind = FOUND_OPENGL_WINDOW};
    finding_point(&run->subject, &run->simulated->asked_for_window, NULL, NULL);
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
