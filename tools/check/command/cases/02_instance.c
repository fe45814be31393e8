// Chapter 02: the instance, validation, and results that are checked.
#include "cases.h"

#include <stdio.h>

#define FRAMES_OF_GOING_ON 3
#define MOST_SEMAPHORES 12
#define MOST_CALLS 8 // of one function, that fail in turn
#define OUT_OF_MEMORY                                                                              \
    "OUT_OF_HOST_MEMORY|OUT_OF_DEVICE_MEMORY|OutOfHostMemory|out of memory|short of memory|"       \
    "lack of memory|host memory|(-1)| -1|(-2)| -2"

static void step_instance(Run *run)
{
    STEP(run, run->seen->instances.made > 0, "vkCreateInstance", "create an instance");
    EXPECT(run, run->seen->has_surface_extension,
           "made its instance without the extensions that GLFW requires");
    point_failures_at(run, "vkCreateInstance", "VkApplicationInfo.apiVersion", NULL);
    EXPECT(run, run->seen->gave_version,
           "gave its instance no VkApplicationInfo with an apiVersion");
}

static void step_messenger(Run *run)
{
    STEP(run, run->seen->messengers.made > 0, "vkCreateDebugUtilsMessengerEXT",
         "create a debug messenger that hears errors");
    point_failures_at(run, "vkCreateInstance", NULL, NULL);
    EXPECT(run, run->seen->asked_for_validation, "did not enable the validation layer");
    EXPECT(
        run, run->seen->asked_for_sync_validation,
        "did not turn synchronisation validation on. That takes VK_EXT_validation_features, and a "
        "VkValidationFeaturesEXT in the instance's chain that counts and names it; or, with a "
        "newer "
        "layer, VK_EXT_layer_settings and its validate_sync");
    EXPECT(run, run->seen->chained_messenger,
           "has no messenger's create-info in its instance's chain, so nothing hears "
           "vkCreateInstance and vkDestroyInstance");
}

static void script_no_surfaces(Run *run)
{
    run->driver_failed = true;
    AWAIT(run, run->exited || run->seen->instances.made > 0, "give up with an error");
    point_failures_at(run, "vkCreateInstance", NULL, NULL);
    EXPECT(run, run->seen->instances.made == 0,
           "went on, though glfwGetRequiredInstanceExtensions had returned NULL");
    judge_stop(run, "driver|surface|extension");
}

static void script_no_driver(Run *run)
{
    expect_stop(run, "driver|ICD|(-9)| -9");
}

static void script_no_validation(Run *run)
{
    script_plain(run);
    if (run_is_open(run) && in_course(run) && !said_something_new(run))
        verdict_fail(run,
                     "did not say that validation is off: it printed only what it always does");
}

static void script_validation_off(Run *run)
{
    script_plain(run);
    point_failures_at(run, "vkCreateInstance", NULL, NULL);
    EXPECT(run, !run->seen->asked_for_validation,
           "enabled the validation layer, though --no-validation was given");
    point_failures_at(run, NULL, NULL, NULL);
    EXPECT(run, !run_is_open(run) || said_something_new(run),
           "did not say that validation is off: it printed only what it always does");

    FREED char *when_unwanted = text_format("%s", run->output);
    run->arguments = NULL;
    run_again(run, (Driver){.no_validation = true});
    script_plain(run);
    EXPECT(run, said_more_than(run, when_unwanted),
           "gave no warning when the layer was wanted but missing: it printed only what it does "
           "with --no-validation");
}

static void script_portability(Run *run)
{
    script_plain(run);
    point_failures_at(run, "vkCreateInstance", NULL, NULL);
    EXPECT(run, !is_stage(run, 2) || run->seen->has_properties2,
           "did not enable VK_KHR_get_physical_device_properties2, which the next stage's device "
           "will need on this driver");
}

// The rules say when it has gone on for too long. Spells that follow one another must end too.
static void await_end_of_growth(Run *run)
{
    while (run_is_open(run) && !run->exited && !is_idle(run) &&
           run->simulated->frames <= run->seen->pile_grew_at + PILE_PAUSE &&
           run->simulated->frames < 2 * PILE_FRAMES)
        await_frames_or_end(run, 1);
}

// To exit without destroying the device or the instance is legal. To destroy one too early is not.
static void script_leaks(Run *run)
{
    await_set_up(run);
    if (reaches(run, 6))
        await_end_of_growth(run);
    if (run->settings->stage >= 8 && !run->exited)
        resize_and_await(run, (VkExtent2D){640, 480});
    close_window(run);
    const Finding *leak = finding_of_kind(run, FOUND_VALIDATION_LEAK);
    if (leak)
        verdict_by_finding(run, leak);
    if (!run->exited)
        return;
    point_failures_at(run, "vkCreateDevice", NULL, "it was made here");
    PREFER(run, run->seen->devices.alive == 0, "exited without destroying its device");
    point_failures_at(run, "vkCreateInstance", NULL, "it was made here");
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
    return run->simulated->frames > run->simulated->frames_at_trouble + FRAMES_OF_GOING_ON;
}

// It has handled the error if it now does all that it usually does, and breaks no rule.
static void judge_going_on(Run *run, const char *call)
{
    // Validation takes a failed call in the middle of a frame for one that worked, and its own
    // queries fail as the program's do. So it is believed only about objects that were not made.
    run->driver_failed = strncmp(call, "vkCreate", 8) != 0 && strncmp(call, "vkAllocate", 10) != 0;
    if (has_gone_on(run)) {
        await_set_up(run);
        expect_every_image(run);
        EXPECT(run, run->settings->stage < 11 || !has_lost_triangle(run), "presented no triangle");
    }
    verdict_check_rules(run);
    const bool coped = run_is_open(run); // then what comes later may have another cause
    run->trouble_was_fatal = !coped;
    close_window(run);
    if (run->verdict.status != FAILED || run->verdict.finding.kind == FOUND_RESULT_IGNORED)
        return;
    FREED char *details = text_format("%s", run->verdict.message);
    snprintf(run->verdict.message, MESSAGE_SIZE, "went on %s %.48s had %s. Then it %.1600s",
             coped ? "after" : "as if", call, coped ? "failed" : "worked", details);
}

// A newer loader has the driver make its surface at the first use, and keeps a failure to itself.
static bool loader_hid_failure(const Run *run, const char *call)
{
    return strstr(call, "SurfaceKHR") && run->seen->surfaces.made > 0;
}

// A query or a wait that has failed may leave no trace. Then only words show that it was noticed.
static bool leaves_no_trace(const Run *run, const char *call)
{
    return run->driver.any_call_fails &&
           (strncmp(call, "vkGet", 5) == 0 || strstr(call, "Fences") || strstr(call, "Wait") ||
            strstr(call, "vkFlush"));
}

// It has stopped, but only after it had used the object that was not made.
static bool stopped_too_late(const Run *run, const char *call)
{
    const Finding *error = finding_of_kind(run, FOUND_VALIDATION_ERROR);
    return run->driver.any_call_fails && strncmp(call, "vkCreate", 8) == 0 && error &&
           error->after_trouble && !output_names(run, OUT_OF_MEMORY);
}

void fail_one_call(Run *run, const char *call)
{
    Driver driver = run->driver;
    snprintf(driver.failing_call, sizeof driver.failing_call, "%s", call);
    run_again(run, driver);
    run->driver_failed = run->trouble_was_fatal = true;
    AWAIT(run, run->exited || run->simulated->troubled || has_gone_on(run) || is_idle(run),
          "repeat the calls of its first run");
    if (!run_is_open(run) || !run->simulated->troubled || loader_hid_failure(run, call))
        return;

    if (!reaches(run, 6))
        desktop_ping(&run->desktop);
    AWAIT(run, run->exited || has_gone_on(run) || is_quiet(run), "give up with an error");

    // To check only the second call of a list, and stop there, is fair. To build on the list is
    // not, even if a later query stops the program.
    const Finding *ignored = finding_of_kind(run, FOUND_RESULT_IGNORED);
    if (ignored && in_course(run) && (!run->exited || run->seen->swapchains.made > 0))
        verdict_by_finding(run, ignored);
    if (run->exited ? stopped_too_late(run, call) : leaves_no_trace(run, call)) {
        run->subject = (Finding){.kind = FOUND_RESULT_IGNORED};
        finding_point(&run->subject, &run->simulated->told, "this call's result was passed over",
                      NULL);
        EXPECT(run, !run->seen->was_out_of_memory || output_names(run, OUT_OF_MEMORY),
               "went on as if %s had worked", call);
    } else if (run_is_open(run) && !run->exited)
        judge_going_on(run, call);
    else if (exit_code(run) != 0 || run->simulated->frames <= run->simulated->frames_at_trouble)
        judge_stop(run, OUT_OF_MEMORY);
}

static const Baseline *expect_baseline_to_work(Run *run)
{
    const Baseline *baseline = baseline_of(run);
    if (!baseline->works) { // then say why
        run_again(run, (Driver){0});
        await_set_up(run);
    }
    return baseline;
}

// One run for each kind of call that it makes on the ordinary driver.
static void script_out_of_memory(Run *run)
{
    const Baseline *baseline = expect_baseline_to_work(run);
    for (unsigned i = 0; i < baseline->call_count && run_is_open(run); i++)
        fail_one_call(run, baseline->calls[i]);
}

// Semaphores are made in two places, so the first that fails speaks for only one of them.
static void fail_later_semaphores(Run *run)
{
    for (uint32_t spared = 1; spared < MOST_SEMAPHORES && run_is_open(run); spared++) {
        run->driver.spared_calls = spared;
        fail_one_call(run, "vkCreateSemaphore");
        if (!run->simulated->troubled)
            return;
    }
}

// The program stands still in each present, so what it calls between two is one frame's share.
void fail_each_call(Run *run, const char *const *calls)
{
    uint32_t counts[MAX_CALLS];
    await_frames(run, 1);
    for (int i = 0; calls[i]; i++)
        counts[i] = calls_of(run->seen, calls[i]);
    await_frames(run, 1);
    for (int i = 0; calls[i]; i++) {
        const uint32_t per_frame = calls_of(run->seen, calls[i]) - counts[i];
        counts[i] = counts[i] > per_frame ? counts[i] - per_frame : 0;
    }
    for (int i = 0; calls[i]; i++)
        for (uint32_t spared = 0; spared < counts[i] && spared < MOST_CALLS && run_is_open(run);
             spared++) {
            run->driver.spared_calls = spared;
            fail_one_call(run, calls[i]);
        }
}

// The same for just the calls that this stage adds, with its queries and waits.
void script_every_result(Run *run)
{
    static const struct {
        const char *part_of_name[8]; // of those that out-of-memory fails
        const char *others[2];
    } added[] = {
        [2] = {{"CreateInstance"}, {0}},
        [3] = {{"SurfaceKHR", "CreateDevice"}, {"vkGetPhysicalDeviceSurfaceSupportKHR"}},
        [4] = {{"Formats", "Modes", "Swapchain", "View"},
               {"vkGetPhysicalDeviceSurfaceCapabilitiesKHR"}},
        [5] = {{"RenderPass", "Framebuffer"}, {0}},
        [6] = {{"Command", "Semaphore", "Fence", "Acquire", "Queue"},
               {"vkWaitForFences", "vkResetFences"}},
        [7] = {{"Shader", "Pipeline"}, {0}},
        [10] = {{"Command", "Semaphore", "Acquire", "Queue"}, {"vkWaitSemaphores"}},
    };
    const int stage = reaches(run, 10) ? 10 : run->settings->stage;
    const Baseline *baseline = expect_baseline_to_work(run);
    for (unsigned i = 0; i < baseline->call_count && run_is_open(run); i++)
        for (const char *const *part = added[stage].part_of_name; *part; part++)
            if (strstr(baseline->calls[i], *part))
                fail_one_call(run, baseline->calls[i]);
    for (unsigned i = 0; i < COUNT_OF(added[stage].others) && run_is_open(run); i++)
        if (added[stage].others[i])
            fail_one_call(run, added[stage].others[i]);
    if (stage == 6)
        fail_later_semaphores(run);
}

// clang-format off
const Case instance_cases[] = {
    {.name = "instance", .from = 2, .until = 2, .audience = COURSE_STEP, .script = step_instance,
     .where = EVERYWHERE,
     .does = ORDINARY,
     .should = "Create an instance with an API version, and the extensions from "
               "glfwGetRequiredInstanceExtensions."},
    {.name = "messenger", .from = 2, .until = 2, .audience = COURSE_STEP, .script = step_messenger,
     .where = "Wherever the validation layer is installed.",
     .does = "The validation layer is installed.",
     .should = "Enable the layer with synchronisation validation. Chain a debug messenger that "
               "hears errors to the instance, and create one too."},
    {.name = "no-driver", .from = 2, .script = script_no_driver,
     .driver = {.no_driver = true},
     .met = SELDOM,
     .where = "Virtual machines, and fresh installs.",
     .does = "The loader finds no driver at all.",
     .should = "Exit 1, saying that there is no Vulkan driver and what to install."},
    {.name = "no-surfaces", .from = 2, .until = 2, .audience = COURSE_ONLY, .script = script_no_surfaces,
     .driver = {.no_surfaces = true},
     .where = "Compute servers, and containers with half of a driver.",
     .does = "It has no extension for any window system.",
     .should = "Exit 1 with a message if glfwGetRequiredInstanceExtensions returns NULL."},
    {.name = "no-validation", .from = 2, .script = script_no_validation,
     .excuse = REFUSAL,
     .driver = {.no_validation = true},
     .where = "Most machines but a developer's.",
     .does = "The validation layer is not installed.",
     .should = "Look for the layer before asking for it. Say that validation is off, and go on."},
    {.name = "validation-off", .from = 2, .until = 2, .audience = COURSE_ONLY, .script = script_validation_off,
     .arguments = without_validation,
     .where = "Whenever speed is measured.",
     .does = "The layer is installed, and --no-validation is given. Then it is missing, and wanted.",
     .should = "Enable the layer only if it is wanted. Say whether it is on, and warn if it is "
               "wanted but missing."},
    {.name = "portability", .from = 2, .script = script_portability,
     .excuse = REFUSAL,
     .driver = {.portability = true},
     .where = "MoltenVK, on every Mac.",
     .does = "It is hidden unless portability drivers are asked for, and its GPU lists "
             "VK_KHR_portability_subset.",
     .should = "Enable VK_KHR_portability_enumeration and its flag when the loader lists it, and"
               " VK_KHR_portability_subset when the GPU does."},
    {.name = "leaks", .from = 2, .script = script_leaks,
     .kinds = KIND(FOUND_MEMORY_LEAK) | KIND(FOUND_PILE_UP), .explained_last = true,
     .where = "Everywhere; a leak at each resize fills the GPU.",
     .does = "It counts what is alive from frame to frame, and at the end.",
     .should = "Destroy everything that was created, in reverse order, and free what was allocated."},
    {.name = "out-of-memory", .from = 2, .script = script_out_of_memory,
     .default_call = "vkCreateDevice",
     .met = SELDOM,
     .where = "A full GPU or a small container, at any call.",
     .does = "One kind of call runs out of memory, in a separate run for each kind that the "
             "program makes.",
     .should = "Check every VkResult, and stop with a message that names the call and the result."},
    {.name = "every-result", .from = 2, .until = 7, .audience = COURSE_ONLY, .script = script_every_result,
     .driver = {.any_call_fails = true, .families = "bb"}, .default_call = "vkCreateDevice",
     .where = "The same, at a query or a wait too.",
     .does = "Each kind of call that this stage adds runs out of memory once, in a run of its own. A "
             "list fails in the call that fills it.",
     .should = "Check every VkResult, and stop with a message that names the call and the result."},
    {0},
};
// clang-format on
