#include "hangs.h"

#include "common.h"
#include "processes.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#define SAMPLES 12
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

// A loop with many Vulkan calls spends its time on the slowest, which says nothing of why it goes
// on.
static bool repeats_calls(const Run *run, const uint32_t *counts_before, Finding *finding)
{
    const Site *repeated = NULL;
    int kinds = 0;
    for (int i = 0; i < MAX_SITES; i++)
        if (run->seen->sites[i].count != counts_before[i]) {
            repeated = &run->seen->sites[i];
            kinds++;
        }
    if (kinds > 0)
        snprintf(finding->text, sizeof finding->text,
                 "It goes round a loop that makes Vulkan calls, and presents nothing.");
    if (kinds == 1)
        finding_point(finding, &repeated->stack, "this call is made over and over", NULL);
    return kinds > 0;
}

Finding hang_examine(Run *run)
{
    Finding finding = {.kind = FOUND_HANG};
    Stack first, later;

    // A program that draws on, or that was only to answer a key, is stuck nowhere.
    if (run->awaits_answer || seconds_now() < run->last_frame + STILL_SECONDS ||
        !take_sample(run, &first))
        return finding;
    uint32_t counts[MAX_SITES];
    for (int i = 0; i < MAX_SITES; i++)
        counts[i] = run->seen->sites[i].count;
    uint32_t shared = first.depth;
    bool in_validation = run->seen->sample_in_validation;
    for (int i = 1; i < SAMPLES; i++) {
        if (!take_sample(run, &later))
            return finding;
        shared = shared_depth(&first, &later) < shared ? shared_depth(&first, &later) : shared;
        in_validation &= run->seen->sample_in_validation;
    }

    if (repeats_calls(run, counts, &finding))
        return finding;
    run->stuck_in_validation = in_validation;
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
