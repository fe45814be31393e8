// The challenge of stage 03: take the GPU that saves power.
#include "cases.h"

static char *describe(const Driver *driver, unsigned gpu)
{
    const char kind = driver->gpus[gpu];
    const char *name = strchr("ij", kind) ? "integrated" : "discrete";
    if (strchr("vc", kind))
        name = kind == 'v' ? "virtual" : "a CPU";
    return text_format("GPU %u (%s, %u GB)", gpu, name, driver->gigabytes[gpu]);
}

static void expect_gpu(Run *run, unsigned best, const char *why)
{
    await_set_up(run);
    if (!run_is_open(run))
        return;
    FREED char *taken = describe(&run->driver, run->simulated->gpu);
    FREED char *wanted = describe(&run->driver, best);
    point_failures_at(run, "vkCreateDevice", NULL, "the GPU that was chosen is passed here");
    EXPECT(run, run->simulated->gpu == best, "took %s, and not %s: %s", taken, wanted, why);
    close_window(run);
}

static void script_integrated_first(Run *run)
{
    static const char why[] = "an integrated GPU comes before any other kind";
    expect_gpu(run, 1, why);
    run_again(run, (Driver){.gpus = "idvc", .gigabytes = {8, 2, 1, 4}});
    expect_gpu(run, 0, why);
    run_again(run, (Driver){.gpus = "cvdi", .gigabytes = {1, 2, 12, 3}});
    expect_gpu(run, 3, why);
}

static void script_fallback(Run *run)
{
    expect_gpu(run, 2, "it is the one integrated GPU that can be used");
    run_again(run, (Driver){.gpus = "cjdv", .gigabytes = {1, 1, 8, 2}});
    expect_gpu(run, 2, "with no integrated GPU to use, a discrete one comes next");
    run_again(run, (Driver){.gpus = "jcv", .gigabytes = {1, 1, 2}});
    expect_gpu(run, 2, "a CPU comes last");
}

static void script_least_memory(Run *run)
{
    static const char why[] =
        "of one kind, the GPU with the least device-local memory comes first. "
        "Each has two such heaps, and one of the system's memory";
    expect_gpu(run, 1, why);
    run_again(run, (Driver){.gpus = "hddd", .gigabytes = {1, 12, 6, 8}});
    expect_gpu(run, 2, why);
    run_again(run, (Driver){.gpus = "idi", .gigabytes = {2, 1, 4}});
    expect_gpu(run, 0, why);
    run_again(run, (Driver){.gpus = "idi", .gigabytes = {4, 1, 2}});
    expect_gpu(run, 2, why);
}

static void script_named_gpu(Run *run)
{
    static char *const first[] = {"--gpu", "0", NULL}, *const last[] = {"--gpu", "2", NULL};
    expect_gpu(run, 1, "without --gpu, the integrated GPU comes first");
    run->arguments = first;
    run_again(run, run->driver);
    expect_gpu(run, 0, "--gpu 0 was given");
    run->arguments = last;
    run_again(run, run->driver);
    expect_gpu(run, 2, "--gpu 2 was given");
}

#define LOW_POWER .from = 3, .challenge = "low-power", .audience = COURSE_ONLY

// clang-format off
const Case challenge_03_cases[] = {
    {.name = "integrated-first", LOW_POWER, .script = script_integrated_first,
     .instead_of = "gpu-ranking",
     .driver = {.gpus = "di", .gigabytes = {4, 8}},
     .where = "Laptops with two GPUs, on battery.",
     .does = "It lists one integrated GPU among others, in three orders. No name tells the kind.",
     .should = "Take the integrated GPU, wherever it is in the list and whatever memory it has."},
    {.name = "power-fallback", LOW_POWER, .script = script_fallback,
     .driver = {.gpus = "jdi", .gigabytes = {1, 4, 2}},
     .where = "Desktops whose screen is wired to the discrete GPU.",
     .does = "One integrated GPU cannot present. In a second and third run it is the only one.",
     .should = "Rule out what cannot be used. Rank the rest: integrated, discrete, other, CPU."},
    {.name = "least-memory", LOW_POWER, .script = script_least_memory,
     .driver = {.gpus = "ddd", .gigabytes = {8, 3, 16}},
     .where = "Workstations with a small card for the screen and a big one for work.",
     .does = "In four runs it lists several GPUs of one kind. Each has three memory heaps, of "
             "which two are device-local.",
     .should = "Of the usable GPUs of the best kind, take the one whose device-local heaps add up "
               "to the least."},
    {.name = "named-gpu", LOW_POWER, .script = script_named_gpu,
     .driver = {.gpus = "dic", .gigabytes = {8, 2, 4}},
     .where = "The same laptops, plugged in.",
     .does = "It lists a discrete GPU, an integrated one and a CPU. The program is run with no "
             "flag, with --gpu 0 and with --gpu 2.",
     .should = "Save power unless --gpu names a GPU, and then take that one."},
    {0},
};
// clang-format on
