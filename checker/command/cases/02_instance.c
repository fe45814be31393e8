// Chapter 02: the instance, validation, and results that are checked.
#include "cases.h"

#include <stdio.h>

#define FRAMES_OF_GOING_ON 3

static void step_instance(Run *run)
{
    STEP(run, run->seen->instances.made > 0, "vkCreateInstance", "create an instance");
    EXPECT(run, run->seen->has_surface_extension,
           "made its instance without the extensions that GLFW requires");
}

static void step_messenger(Run *run)
{
    STEP(run, run->seen->messengers.made > 0, "vkCreateDebugUtilsMessengerEXT",
         "create a debug messenger that hears errors");
    expect_of(run, "vkCreateInstance", NULL, NULL);
    EXPECT(run, run->seen->asked_for_validation, "did not enable the validation layer");
}

static void play_no_driver(Run *run)
{
    expect_stop(run, "driver|ICD|(-9)| -9");
}

static void play_no_validation(Run *run)
{
    play_plain(run);
    if (run_is_open(run) && in_course(run) && !said_something_new(run))
        verdict_fail(run,
                     "did not say that validation is off: it printed only what it always does");
}

// To exit without destroying the device or the instance is legal. To destroy one too early is not.
static void play_leaks(Run *run)
{
    await_set_up(run);
    if (run->settings->stage >= 8 && !run->exited)
        resize_and_await(run, (VkExtent2D){640, 480});
    close_window(run);
    const Finding *leak = finding_of_kind(run, FOUND_VALIDATION_LEAK);
    if (leak)
        verdict_by_finding(run, leak);
    if (!run->exited)
        return;
    expect_of(run, "vkCreateDevice", NULL, "it was made here");
    PREFER(run, run->seen->devices.alive == 0, "exited without destroying its device");
    expect_of(run, "vkCreateInstance", NULL, "it was made here");
    PREFER(run, run->seen->instances.alive == 0, "exited without destroying its instance");
    if (run->seen->leaks_unchecked)
        verdict_advise(run, "was not searched for memory that it never freed, since LeakSanitizer "
                            "cannot run on this machine");
    const Finding *unfreed = finding_of_kind(run, FOUND_MEMORY_LEAK);
    if (unfreed && in_course(run))
        verdict_by_finding(run, unfreed);
}

static bool has_gone_on(const Run *run)
{
    if (!reaches(run, 6))
        return run->desktop.pongs > 0;
    return run->played->frames > run->played->frames_at_trouble + FRAMES_OF_GOING_ON;
}

// It has handled the error if it now does all that it usually does, and breaks no rule.
static void judge_going_on(Run *run, const char *call)
{
    // Validation takes a failed call in the middle of a frame for one that worked, and its own
    // queries fail as the program's do. So it is believed only about objects that were not made.
    run->doomed = strncmp(call, "vkCreate", 8) != 0 && strncmp(call, "vkAllocate", 10) != 0;
    if (has_gone_on(run)) {
        await_set_up(run);
        expect_every_image(run);
    }
    verdict_check_rules(run);
    const bool coped = run_is_open(run); // then what comes later may have another cause
    run->trouble_was_fatal = !coped;
    close_window(run);
    if (run->verdict.status != FAILED || run->verdict.finding.kind == FOUND_RESULT_IGNORED)
        return;
    FREED char *sequel = text_format("%s", run->verdict.message);
    snprintf(run->verdict.message, MESSAGE_SIZE, "went on %s %.48s had %s. Then it %.1600s",
             coped ? "after" : "as if", call, coped ? "failed" : "worked", sequel);
}

// A newer loader has the driver make its surface at the first use, and keeps a failure to itself.
static bool loader_hid_failure(const Run *run, const char *call)
{
    return strstr(call, "SurfaceKHR") && run->seen->surfaces.made > 0;
}

static void fail_one_call(Run *run, const char *call)
{
    Driver driver = {0};
    snprintf(driver.failing_call, sizeof driver.failing_call, "%s", call);
    run_again(run, driver);
    run->doomed = run->trouble_was_fatal = true;
    AWAIT(run, run->exited || run->played->troubled || has_gone_on(run) || is_idle(run),
          "repeat the calls of its first run");
    if (!run_is_open(run) || !run->played->troubled || loader_hid_failure(run, call))
        return;

    if (!reaches(run, 6))
        desktop_ping(&run->desktop);
    AWAIT(run, run->exited || has_gone_on(run) || is_quiet(run), "give up with an error");

    // To check only the second call of a list, and stop there, is fair. To build on the list is
    // not, even if a later query stops the program.
    const Finding *ignored = finding_of_kind(run, FOUND_RESULT_IGNORED);
    if (ignored && in_course(run) && (!run->exited || run->seen->swapchains.made > 0))
        verdict_by_finding(run, ignored);
    if (run_is_open(run) && !run->exited)
        judge_going_on(run, call);
    else if (exit_code(run) != 0 || run->played->frames <= run->played->frames_at_trouble)
        judge_stop(run, "OUT_OF_HOST_MEMORY|OutOfHostMemory|of memory|host memory|(-1)| -1");
}

// One run for each kind of call that it makes on the ordinary driver.
static void play_out_of_memory(Run *run)
{
    const Usual *usual = usual_of(run);
    if (!usual->works) { // then say why
        run_again(run, (Driver){0});
        await_set_up(run);
    }
    for (unsigned i = 0; i < usual->call_count && run_is_open(run); i++)
        fail_one_call(run, usual->calls[i]);
}

// clang-format off
const Case instance_cases[] = {
    {.name = "instance", .from = 2, .until = 2, .audience = COURSE_STEP, .script = step_instance,
     .where = EVERYWHERE,
     .does = ORDINARY,
     .should = "Create an instance with the extensions from glfwGetRequiredInstanceExtensions."},
    {.name = "messenger", .from = 2, .until = 2, .audience = COURSE_STEP, .script = step_messenger,
     .where = "Wherever the validation layer is installed.",
     .does = "The validation layer is installed.",
     .should = "Enable the layer, and create a debug messenger that hears errors."},
    {.name = "no-driver", .from = 2, .script = play_no_driver,
     .driver = {.no_driver = true},
     .where = "Virtual machines, and fresh installs.",
     .does = "The loader finds no driver at all.",
     .should = "Exit 1, saying that there is no Vulkan driver and what to install."},
    {.name = "no-validation", .from = 2, .script = play_no_validation,
     .excuse = REFUSAL,
     .driver = {.no_validation = true},
     .where = "Most machines but a developer's.",
     .does = "The validation layer is not installed.",
     .should = "Look for the layer before asking for it. Say that validation is off, and go on."},
    {.name = "portability", .from = 2, .script = play_plain,
     .excuse = REFUSAL,
     .driver = {.portability = true},
     .where = "MoltenVK, on every Mac.",
     .does = "It is hidden unless portability drivers are asked for, and its GPU lists "
             "VK_KHR_portability_subset.",
     .should = "Enable VK_KHR_portability_enumeration and its flag when the loader lists it, and"
               " VK_KHR_portability_subset when the GPU does."},
    {.name = "leaks", .from = 2, .script = play_leaks,
     .kinds = KIND(FOUND_MEMORY_LEAK), .explained_last = true,
     .where = "Everywhere; a leak at each resize fills the GPU.",
     .does = "It counts what is still alive at the end.",
     .should = "Destroy everything that was created, in reverse order, and free what was allocated."},
    {.name = "out-of-memory", .from = 2, .script = play_out_of_memory,
     .takes_call = true,
     .where = "A full GPU or a small container, at any call.",
     .does = "One kind of call runs out of memory, in a separate run for each kind that the "
             "program makes.",
     .should = "Check every VkResult, and stop with a message that names the call and the result."},
    {0},
};
// clang-format on
