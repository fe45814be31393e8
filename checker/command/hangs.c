#include "hangs.h"

#include "common.h"
#include "processes.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#define SAMPLES 6
#define PAUSE_MICROSECONDS 7000
#define MOST_PAUSES 40
#define STILL_SECONDS 0.9

static bool take_sample(Run *run, Stack *stack)
{
    const unsigned before = run->seen->samples;
    run_listen(run); // or it may be standing still for our sake
    if (run->exited)
        return false;
    kill(-run->pid, SAMPLE_SIGNAL);
    for (int i = 0; i == 0 || (i < MOST_PAUSES && run->seen->samples == before); i++)
        usleep(PAUSE_MICROSECONDS);
    *stack = run->seen->sample;
    stack->call[CALL_NAME_SIZE - 1] = '\0';
    return run->seen->samples != before && stack->depth > 0 && stack->depth <= STACK_DEPTH;
}

// How many of the outermost frames they share.
static uint32_t shared_depth(const Stack *a, const Stack *b)
{
    uint32_t depth = 0;
    while (depth < a->depth && depth < b->depth &&
           a->frames[a->depth - 1 - depth].address == b->frames[b->depth - 1 - depth].address)
        depth++;
    return depth;
}

Finding hang_examine(Run *run)
{
    Finding finding = {.kind = FOUND_HANG};
    Stack first, later;

    // A program that draws on, or that was only to answer a key, is stuck nowhere.
    if (run->awaits_answer || seconds_now() < run->last_frame + STILL_SECONDS ||
        !take_sample(run, &first))
        return finding;
    const unsigned calls = run->seen->calls;
    uint32_t shared = first.depth;
    for (int i = 1; i < SAMPLES; i++) {
        if (!take_sample(run, &later))
            return finding;
        shared = shared_depth(&first, &later) < shared ? shared_depth(&first, &later) : shared;
    }

    // Most of such a loop's time goes on its slowest call, which says nothing of why it goes on.
    if (run->seen->calls != calls) {
        snprintf(finding.text, sizeof finding.text,
                 "It goes round a loop that makes Vulkan calls, and presents nothing.");
        return finding;
    }
    if (shared < first.depth) { // the loop is in the outermost function whose line changes
        const uint32_t inner = first.depth - shared - 1;
        first.depth -= inner;
        memmove(first.frames, first.frames + inner, first.depth * sizeof *first.frames);
        first.call[0] = '\0';
        finding_point(&finding, &first, "it goes round a loop that passes here", NULL);
        return finding;
    }
    finding_point(&finding, &first, "it was here each time that the checker looked", NULL);
    if (strcmp(first.call, "glfwWaitEvents") == 0)
        snprintf(finding.text, sizeof finding.text,
                 "It waits in glfwWaitEvents, which only an event ends, and no more will come.");
    else if (first.call[0])
        snprintf(finding.text, sizeof finding.text, "It is in %s.", first.call);
    return finding;
}
