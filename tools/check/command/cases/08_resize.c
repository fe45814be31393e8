// Chapter 08: a window that is resized, minimised or lost.
#include "cases.h"

#include "processes.h"

#include <math.h>

#define MOST_REBUILDS 3
#define MOST_SURFACES 50
#define STEPS_OF_DRAG 12
#define FRAMES_AMID_ERRORS 32 // with an error after every second
#define LONGEST_SLEEP 100     // milliseconds
#define OFF_CENTRE 0.12
#define SURFACE_LOST "SURFACE_LOST|SurfaceLost|surface lost|surface was lost|-1000000000"

static void resize_and_compare(Run *run, VkExtent2D size, const Shape *before)
{
    resize_and_await(run, size);
    if (!in_course(run))
        return;
    expect_triangle(run);
    const Shape now = latest_shape(run);
    EXPECT(run,
           fabs(now.centre_x - before->centre_x) < OFF_CENTRE &&
               fabs(now.centre_y - before->centre_y) < OFF_CENTRE,
           "did not keep the triangle centred in a window of %ux%u", size.width, size.height);
}

static void script_resize(Run *run)
{
    await_ready(run);
    const Shape before = latest_shape(run);
    resize_and_compare(run, (VkExtent2D){1200, 600}, &before);
    resize_and_compare(run, (VkExtent2D){400, 700}, &before);
    resize_and_compare(run, (VkExtent2D){400, 300}, &before);
    if (in_course(run))
        resize_and_await(run, (VkExtent2D){1, 1});
    close_window(run);
}

static void script_pipeline_kept(Run *run)
{
    await_ready(run);
    const unsigned at_first = run->seen->pipelines;
    resize_and_await(run, (VkExtent2D){340, 260});
    const unsigned after_one = run->seen->pipelines;
    resize_and_await(run, (VkExtent2D){260, 340});
    point_failures_at(run, "vkCreateGraphicsPipelines", NULL, NULL);
    EXPECT(run, after_one == at_first || run->seen->pipelines == after_one,
           "made a new pipeline at every resize, though the format stayed the same");
}

static void script_suboptimal(Run *run)
{
    await_trouble(run);
    const unsigned before = run->seen->swapchains.made;
    await_frames(run, 20);
    point_failures_at(run, "vkCreateSwapchainKHR", NULL, NULL);
    PREFER(run, run->seen->swapchains.made - before <= MOST_REBUILDS,
           "made a new swapchain frame after frame");
    point_failures_at(run, NULL, NULL, NULL);
    EXPECT(run, !is_stage(run, 8) || run->seen->swapchains.made > before,
           "never tried a new swapchain, which usually cures VK_SUBOPTIMAL_KHR");
    close_window(run);
}

static void script_out_of_date_again(Run *run)
{
    script_trouble(run);
    if (!is_stage(run, 8) || !run_is_open(run))
        return;
    run_again(run, (Driver){.trouble = OFTEN_OUT_OF_DATE});
    await_trouble(run);
    await_frames_or_end(run, FRAMES_AMID_ERRORS);
    if (run->exited)
        verdict_bad_exit(run, "after errors that had good frames between them");
}

// No other case has a render pass or a pipeline replaced.
static void script_format_change(Run *run)
{
    script_trouble(run);
    const Finding *leak = finding_of_kind(run, FOUND_VALIDATION_LEAK);
    if (leak && is_stage(run, 8))
        verdict_by_finding(run, leak);
}

static void script_extent_race(Run *run)
{
    await_trouble(run);
    if (!in_course(run) && run_is_open(run) && !desktop_is_resizable(&run->desktop))
        verdict_skip(run, "its window has a fixed size");
    await_frames(run, 2);
    if (run->desktop.canvas == run->desktop.window)
        await_size(run, desktop_size(&run->desktop));
    close_window(run);
}

static void minimise(Run *run)
{
    await_ready(run);
    desktop_iconify(&run->desktop, true);
    await_rest(run);
}

static void script_minimised(Run *run)
{
    minimise(run);
    desktop_iconify(&run->desktop, false);
    draw_on_and_close(run);
}

static void script_minimised_close(Run *run)
{
    minimise(run);
    close_window(run);
}

// In the course GLFW lags so far that it misses the whole interval, and no event comes. For any
// other program it lags only until events are next processed, and the window comes back with an
// event.
static void script_minimised_lag(Run *run)
{
    await_trouble(run);
    await_rest(run);
    run->hands_off = in_course(run);
    const unsigned frames = run->simulated->frames;
    run->harness.shared->orders.area_restored = true;
    AWAIT(run, run->simulated->frames > frames, "draw again when the window's area came back");
    run->hands_off = false;
    EXPECT(run, !is_stage(run, 8) || run->simulated->sleep_milliseconds <= LONGEST_SLEEP,
           "sleeps for %u ms between tries, which is more than a tenth of a second",
           run->simulated->sleep_milliseconds);
    draw_on_and_close(run);
}

static void script_surface_lost(Run *run)
{
    script_trouble(run);
    const Tally *surfaces = &run->seen->surfaces;
    const Finding *leak = finding_of_kind(run, FOUND_VALIDATION_LEAK);
    if (leak)
        run->subject = *leak;
    if (run->exited && leak && surfaces->alive > 0)
        verdict_fail(run, "never destroyed the surface that was lost");
    PREFER(run, surfaces->alive < 2 || !run->exited, "never destroyed the surface that was lost");
}

static void script_always_lost(Run *run)
{
    await_trouble(run);
    run->driver_failed = true;
    AWAIT(run, run->exited || run->seen->surfaces.made > MOST_SURFACES, "give up with an error");
    EXPECT(run, run->exited, "was still trying after %d new surfaces, all lost", MOST_SURFACES);
    judge_stop(run, "vkGetPhysicalDeviceSurface|vkCreateSwapchainKHR|vkAcquireNextImage");
}

static void script_refused(Run *run)
{
    await_ready(run);
    run->harness.shared->orders.dragging = true;
    for (uint32_t step = 0; step < STEPS_OF_DRAG && run_is_open(run); step++) {
        const unsigned before = run->simulated->refusals;
        desktop_resize(&run->desktop, (VkExtent2D){240 + step, 200});
        desktop_size(&run->desktop); // by its answer, the program's event is on its way
        AWAIT(run, run->simulated->refusals > before, "try to make a swapchain of the new size");
    }
    run->harness.shared->orders.dragging = false;
    resize_and_await(run, (VkExtent2D){300, 220});
    expect_triangle(run);
    close_window(run);
}

static void script_unusable_surface(Run *run)
{
    await_trouble(run);
    run->driver_failed = true;
    const unsigned before = run->seen->swapchains.made;
    AWAIT(run, run->exited || run->seen->swapchains.made > before, "give up with an error");
    point_failures_at(run, "vkCreateSwapchainKHR", NULL, NULL);
    EXPECT(run, run->seen->swapchains.made == before,
           "made a swapchain for a new surface that its queue cannot present to");
    judge_stop(run, "present|surface|queue|GPU|device");
}

static void script_on_demand(Run *run)
{
    await_ready(run);
    if (run_is_open(run) && run->simulated->event_waits == 0 &&
        run->simulated->sleep_milliseconds == 0) {
        if (takes_flags(run))
            verdict_fail(
                run,
                "drew frame after frame with no wait for an event, though --on-demand was given");
        verdict_advise(run, "does not take --on-demand");
        return;
    }
    run->arguments = NULL;
    run_again(run, run->driver);
    await_ready(run);
    EXPECT(run, run->simulated->event_waits == 0,
           "waits for an event between frames, though --on-demand was not given");
}

// clang-format off
const Case resize_cases[] = {
    {.name = "resize", .from = 8, .script = script_resize,
     .met = EVERY_DAY,
     .where = "Windows, and NVIDIA on X11.",
     .does = "The window is resized, and acquire or present returns VK_ERROR_OUT_OF_DATE_KHR.",
     .should = "Rebuild the swapchain and what hangs on it, and set the viewport from the new "
               "extent."},
    {.name = "resize-suboptimal", .from = 8, .script = script_resize,
     .driver = {.resize = RESIZE_SUBOPTIMAL},
     .met = EVERY_DAY,
     .where = "Mesa on X11, and MoltenVK.",
     .does = "The window is resized, and it only ever returns VK_SUBOPTIMAL_KHR.",
     .should = "Finish the frame, then rebuild the swapchain."},
    {.name = "resize-silent", .from = 8, .script = script_resize,
     .needs = PORTABLE_WINDOW,
     .driver = {.resize = RESIZE_SILENT},
     .met = EVERY_DAY,
     .where = "Wayland.",
     .does = "The window is resized, and it reports nothing.",
     .should = "Rebuild the swapchain whenever GLFW's framebuffer size changes."},
    {.name = "pipeline-kept", .from = 8, .audience = COURSE_ONLY, .script = script_pipeline_kept,
     .where = "Any GPU, where making a pipeline is slow enough for a drag to stutter.",
     .does = "The window is resized twice, and the format stays the same.",
     .should = "Keep the pipeline unless the format changes. Viewport and scissor are dynamic."},
    {.name = "acquire-out-of-date", .from = 8, .script = script_out_of_date_again,
     .driver = {.trouble = ACQUIRE_OUT_OF_DATE},
     .met = EVERY_DAY,
     .where = "A change of screen mode.",
     .does = "Acquire returns VK_ERROR_OUT_OF_DATE_KHR: no image, and no signal. At stage 08, "
             "in a second run, it does so after every second frame.",
     .should = "Rebuild and try again, as often as it helps. Reset the fence only once a submit is certain."},
    {.name = "present-out-of-date", .from = 8, .script = script_trouble,
     .driver = {.trouble = PRESENT_OUT_OF_DATE},
     .met = EVERY_DAY,
     .where = "A resize in the middle of a frame.",
     .does = "Present returns VK_ERROR_OUT_OF_DATE_KHR, after waiting on its semaphore.",
     .should = "Rebuild the swapchain, and go on."},
    {.name = "suboptimal-for-ever", .from = 8, .script = script_suboptimal,
     .driver = {.trouble = SUBOPTIMAL_FOR_EVER},
     .where = "A rotated Android screen, and some compositors.",
     .does = "It calls every frame suboptimal, whatever the swapchain.",
     .should = "Rebuild once. If that does not help, put up with it."},
    {.name = "format-change", .from = 8, .script = script_format_change,
     .excuse = REFUSAL,
     .driver = {.trouble = ACQUIRE_OUT_OF_DATE, .formats_change = true},
     .where = "Moving to another screen, or switching HDR on.",
     .does = "The swapchain goes out of date, and the formats on offer are now others.",
     .should = "Choose the format anew each time. If it changed, destroy render pass and "
               "pipeline, and make them anew."},
    {.name = "count-change", .from = 8, .script = script_trouble,
     .excuse = REFUSAL,
     .driver = {.trouble = ACQUIRE_OUT_OF_DATE, .count_changes = true},
     .where = "Going full screen, or changing the present mode.",
     .does = "The swapchain goes out of date, and the next one has more images.",
     .should = "Rebuild everything that exists once per image, the semaphores included."},
    {.name = "extent-race", .from = 8, .script = script_extent_race,
     .excuse = REFUSAL,
     .driver = {.trouble = EXTENT_RACE},
     .met = EVERY_DAY,
     .where = "Dragging a window's edge on X11.",
     .does = "The window changes size between the query for its extent and "
             "vkCreateSwapchainKHR.",
     .should = "Ask once, and use that extent for all that hangs on the swapchain. Validation "
               "may complain of it, which is not fatal: the next rebuild settles it."},
    {.name = "iconified", .from = 8, .script = script_minimised,
     .met = EVERY_DAY,
     .where = "X11.",
     .does = "The window is iconified, and nothing changes for Vulkan.",
     .should = "Stop drawing while GLFW says that the window is iconified, and sleep on events."},
    {.name = "minimised", .from = 8, .script = script_minimised,
     .needs = GLFW_WINDOW,
     .driver = {.no_area_when_iconified = true},
     .met = EVERY_DAY,
     .where = "Windows.",
     .does = "The window is minimised: its extent and GLFW's size are 0x0, and the swapchain "
             "is out of date.",
     .should = "Create nothing, sleep on events, and rebuild when the window is back."},
    {.name = "minimised-close", .from = 8, .script = script_minimised_close,
     .needs = GLFW_WINDOW,
     .driver = {.no_area_when_iconified = true},
     .met = EVERY_DAY,
     .where = "Closing from the task bar on Windows.",
     .does = "The window is minimised, with an extent of 0x0, and then closed.",
     .should = "Keep checking glfwWindowShouldClose while waiting."},
    {.name = "minimised-lag", .from = 8, .script = script_minimised_lag,
     .needs = GLFW_WINDOW,
     .driver = {.trouble = NO_AREA},
     .met = EVERY_DAY,
     .where = "Windows, where GLFW's size can lag behind the driver's.",
     .does = "The extent becomes 0x0 before GLFW knows of it, and later returns. With --stage, "
             "no window event comes either time.",
     .should = "Trust the surface's extent. Create nothing while it is 0x0, and wait for events "
               "with a time-out."},
    {.name = "surface-lost", .from = 8, .script = script_surface_lost,
     .excuse = STOPPING, .cause = SURFACE_LOST,
     .driver = {.trouble = ACQUIRE_SURFACE_LOST},
     .met = SELDOM,
     .where = "Android in the background.",
     .does = "Acquire returns VK_ERROR_SURFACE_LOST_KHR.",
     .should = "Destroy swapchain and surface, make both anew, and go on."},
    {.name = "present-surface-lost", .from = 8, .script = script_surface_lost,
     .excuse = STOPPING, .cause = SURFACE_LOST,
     .driver = {.trouble = PRESENT_SURFACE_LOST},
     .met = SELDOM,
     .where = "The same, in the middle of a frame.",
     .does = "Present returns VK_ERROR_SURFACE_LOST_KHR, after waiting on its semaphore.",
     .should = "Destroy swapchain and surface, make both anew, and go on."},
    {.name = "query-surface-lost", .from = 8, .script = script_surface_lost,
     .excuse = STOPPING, .cause = SURFACE_LOST,
     .driver = {.trouble = QUERY_SURFACE_LOST},
     .met = SELDOM,
     .where = "The same, as a rebuild begins.",
     .does = "The swapchain goes out of date, and then the queries return "
             "VK_ERROR_SURFACE_LOST_KHR.",
     .should = "Check the queries for a lost surface too, and make a new one."},
    {.name = "old-swapchain", .from = 8, .script = script_surface_lost,
     .excuse = STOPPING, .cause = SURFACE_LOST,
     .driver = {.trouble = CREATE_SURFACE_LOST},
     .met = SELDOM,
     .where = "The same, as a rebuild ends.",
     .does = "The swapchain goes out of date, and then vkCreateSwapchainKHR returns "
             "VK_ERROR_SURFACE_LOST_KHR.",
     .should = "Make a new surface. The old swapchain is retired even though creation failed: "
               "destroy it, and do not pass it again."},
    {.name = "swapchain-refused", .from = 8, .audience = COURSE_ONLY, .script = script_refused,
     .driver = {.trouble = CREATE_REFUSED},
     .where = "NVIDIA on X11, during a resize.",
     .does = "The window's edge is dragged, and until that ends vkCreateSwapchainKHR returns "
             "VK_ERROR_INITIALIZATION_FAILED.",
     .should = "Try again, and count the failures anew at each resize. The old swapchain is retired "
               "even though creation failed, so do not pass it again."},
    {.name = "surface-always-lost", .from = 8, .audience = COURSE_ONLY, .script = script_always_lost,
     .driver = {.trouble = EVERY_SURFACE_LOST},
     .where = "A window system that has failed for good.",
     .does = "Acquire returns VK_ERROR_SURFACE_LOST_KHR, and so do the queries of every new "
             "surface.",
     .should = "Give up after a few new surfaces, 50 at most. Exit 1, naming the call that failed."},
    {.name = "surface-unusable", .from = 8, .until = 8, .audience = COURSE_ONLY, .script = script_unusable_surface,
     .driver = {.trouble = NEW_SURFACE_UNUSABLE},
     .where = "A window that has moved to another GPU's screen.",
     .does = "Acquire returns VK_ERROR_SURFACE_LOST_KHR, and no family can present to a new surface.",
     .should = "Ask whether the present family can use the new surface. If not, exit 1 and say so."},
    {.name = "on-demand", .from = 8, .until = 8, .audience = COURSE_ONLY, .script = script_on_demand,
     .needs = GLFW_WINDOW, .arguments = with_on_demand,
     .where = "Any laptop on its battery.",
     .does = "The window is left alone, with --on-demand and then without.",
     .should = "With --on-demand, wait for an event after each frame. Without it, poll."},
    {0},
};
// clang-format on
