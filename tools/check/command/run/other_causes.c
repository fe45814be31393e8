#include "other_causes.h"

#include "../report/locate.h"
#include "baseline.h"
#include "common.h"

#define MOST_SECONDS 3 // for one step: a hang is not what is looked for here

// The parts of a program's state that a faulty call can leave unsound.
enum {
    IMAGES = 1 << 0,
    PASS = 1 << 1,
    FRAMEBUFFER = 1 << 2,
    SHADERS = 1 << 3,
    LAYOUT = 1 << 4,
    PIPELINE = 1 << 5,
    MEMORY = 1 << 6,
    RECORDING = 1 << 7, // whether a command buffer may be begun or added to
    VIEWPORT = 1 << 8,
    COMMANDS = 1 << 9,
    SIGNALS = 1 << 10,
    FEATURES = 1 << 11,
    LIFETIMES = 1 << 12,
    EVERYTHING = (1 << 13) - 1,
};

typedef struct {
    const char *call; // the start of its name
    uint32_t needs, spoils;
} Reach;

static const Reach reaches_by_call[] = {
    {"vkCreateImage", IMAGES, IMAGES},
    {"vkCreateRenderPass", PASS, PASS},
    {"vkCreateFramebuffer", IMAGES | PASS | FRAMEBUFFER, FRAMEBUFFER},
    {"vkCreateShaderModule", SHADERS, SHADERS},
    {"vkCreatePipelineLayout", LAYOUT, LAYOUT},
    {"vkCreateGraphicsPipelines", PASS | SHADERS | LAYOUT | PIPELINE, PIPELINE},
    {"vkCreateBuffer", MEMORY, MEMORY},
    {"vkAllocateMemory", MEMORY, MEMORY},
    {"vkBindBufferMemory", MEMORY, MEMORY},
    {"vkMapMemory", MEMORY, MEMORY},
    {"vkFlushMappedMemoryRanges", MEMORY, MEMORY},
    {"vkCreateCommandPool", RECORDING, RECORDING},
    {"vkAllocateCommandBuffers", RECORDING, RECORDING},
    {"vkCreateFence", SIGNALS, SIGNALS},
    {"vkCreateSemaphore", SIGNALS, SIGNALS},
    {"vkBeginCommandBuffer", RECORDING | COMMANDS | SIGNALS, RECORDING | SIGNALS},
    {"vkCmdSetViewport", RECORDING | VIEWPORT, VIEWPORT},
    {"vkCmdSetScissor", RECORDING | VIEWPORT, VIEWPORT},
    {"vkCmdBeginRender", IMAGES | PASS | FRAMEBUFFER | MEMORY | RECORDING | COMMANDS, COMMANDS},
    {"vkCmd", EVERYTHING & ~SIGNALS & ~FEATURES, COMMANDS},
    {"vkEndCommandBuffer", EVERYTHING & ~SIGNALS & ~FEATURES, COMMANDS | RECORDING},
    {"vkDestroy", SIGNALS | RECORDING, EVERYTHING},
    {"vkFree", SIGNALS | RECORDING | MEMORY, EVERYTHING},
    {"", EVERYTHING, EVERYTHING},
};

static bool is_wrong_type(const Finding *finding)
{
    return text_ends_with(finding->rule, "-sType-sType") && !finding->uninitialised;
}

static bool is_about_signals(const Finding *finding)
{
    return finding->kind == FOUND_SYNC_MISUSE || finding->kind == FOUND_ENDLESS_WAIT ||
           strcasestr(finding->rule, "fence") || strcasestr(finding->rule, "semaphore");
}

// Where the program made the call in which it was found.
static const Stack *call_of(const Finding *finding)
{
    for (uint32_t i = 1; i < finding->pointer_count && i < MAX_POINTERS; i++)
        if (strcmp(finding->pointers[i].role, "it shows here") == 0)
            return &finding->pointers[i].stack;
    return &finding->pointers[0].stack;
}

static Reach reach_of(const Finding *finding)
{
    const Reach *row = reaches_by_call;
    while (strncmp(call_of(finding)->call, row->call, strlen(row->call)) != 0)
        row++;
    Reach reach = *row;
    if (is_wrong_type(finding)) // which no driver reads
        return (Reach){0};
    if (strstr(finding->rule, "-commandBuffer-"))
        reach.spoils |= RECORDING;
    if (!*row->call && is_about_signals(finding))
        reach = (Reach){.needs = SIGNALS | RECORDING, .spoils = SIGNALS | RECORDING};
    for (uint32_t i = 1; i < finding->pointer_count && i < MAX_POINTERS; i++)
        if (strcmp(finding->pointers[i].stack.call, "vkCreateDevice") == 0)
            reach.needs |= FEATURES, reach.spoils |= FEATURES;
    reach.needs |= LIFETIMES;
    return reach;
}

// Nothing that comes after one of these can be trusted, if anything comes.
static bool is_final(const Finding *finding)
{
    const uint32_t kinds = KIND(FOUND_ENDLESS_WAIT) | KIND(FOUND_ENDLESS_RETRY) |
                           KIND(FOUND_BAD_MEMORY) | KIND(FOUND_UNDEFINED_BEHAVIOUR);
    return kinds & KIND(finding->kind % 32);
}

static bool has_ended(const Run *run)
{
    for (unsigned i = 0; i < finding_count(run); i++)
        if (is_final(&run->harness.shared->findings.list[i]))
            return true;
    return run->exited;
}

static void run_to_the_end(Run *run)
{
    bool pinged = false;
    AWAIT(run, has_ended(run) || has_settled(run, &pinged) || is_idle(run), "start");
    const unsigned frames = reaches(run, 6) ? 3 * run->simulated->images : 0;
    AWAIT(run, has_ended(run) || run->simulated->frames >= frames || is_idle(run), "draw");
    desktop_press_close(&run->desktop);
    AWAIT(run, has_ended(run), "exit");
}

// One mistake in a call's arguments often breaks several of its rules.
static bool repeats_call(const Finding *list, const Finding *finding)
{
    const Stack *here = call_of(finding);
    for (const Finding *earlier = list; earlier < finding; earlier++)
        if (call_of(earlier)->frames[0].address == here->frames[0].address &&
            !(is_wrong_type(earlier) && is_wrong_type(finding)))
            return true;
    return false;
}

static void keep(Verdict *verdict, Run *again, const Finding *finding)
{
    verdict_reopen(again);
    verdict_by_finding(again, finding);
    locate_failure(again);
    verdict->others[verdict->other_count++] =
        (OtherCause){again->verdict.finding, again->verdict.places};
}

void find_other_causes(Run *plain)
{
    Verdict *verdict = &plain->verdict;
    if (!verdict->has_finding || is_final(&verdict->finding))
        return;
    Settings settings = *plain->settings;
    settings.timeout = settings.timeout < MOST_SECONDS ? settings.timeout : MOST_SECONDS;
    Run again = ordinary_run(plain);
    again.settings = &settings;
    again.lenient = true;
    run_start(&again);
    run_to_the_end(&again);
    run_halt(&again);

    const Finding *list = again.harness.shared->findings.list;
    uint32_t spoiled = 0, faults = 0;
    for (const Finding *at = list; at < list + finding_count(&again); at++) {
        if (!finding_is_fault(&again, at))
            continue;
        const Reach reach = reach_of(at);
        if (faults++ > 0 && !(reach.needs & spoiled) && !repeats_call(list, at) &&
            verdict->other_count < MAX_OTHER_CAUSES)
            keep(verdict, &again, at);
        spoiled |= reach.spoils;
        if (is_final(at))
            break;
    }
    run_stop(&again);
}
