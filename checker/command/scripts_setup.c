// Cases about starting, choosing, failing and ending.
#include "findings.h"
#include "moves.h"
#include "scripts.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#define SAME_PICTURE 6 // the largest difference in a channel, from rounding

// The driver's oddities would go unnoticed by a program that stopped short of meeting them.
static void await_set_up(Run *run)
{
    const Report *report = run->report;
    await_ready(run);
    EXPECT(run, !reaches(run, 2) || report->instances.made > 0,
           "never called Vulkan to make an instance");
    EXPECT(run, !reaches(run, 3) || report->devices.made > 0, "did not create a device");
    EXPECT(run, !reaches(run, 4) || report->swapchains.made > 0, "did not create a swapchain");
}

void play_plain(Run *run)
{
    await_set_up(run);
    desktop_move(&run->desktop, 120, 90);
    if (reaches(run, 6)) {
        const unsigned goal = run->report->frames + 2 * run->report->images;
        AWAIT(run, run->report->frames >= goal || run->exited, "go on drawing");
    }
    close_window(run);
}

void play_escape(Run *run)
{
    await_ready(run);
    if (run->exited)
        verdict_skip(run, "it ended by itself before Esc could be pressed");
    desktop_press_escape(&run->desktop);
    expect_clean_exit(run, "exit when Esc was pressed");
}

void play_interrupt(Run *run)
{
    await_ready(run);
    if (!run->exited)
        kill(-run->pid, SIGINT);
    AWAIT(run, run->exited, "end on Ctrl-C");
    if (run->exited && WIFSIGNALED(run->exit_status) && WTERMSIG(run->exit_status) != SIGINT)
        verdict_bad_exit(run, "on Ctrl-C");
}

void play_no_display(Run *run)
{
    expect_refusal(run, "display");
}

void play_no_driver(Run *run)
{
    expect_refusal(run, "driver|ICD");
}

void play_no_validation(Run *run)
{
    play_plain(run);
    EXPECT(run, run->settings->stage == ANY_STAGE || output_has(run, "validation|layer"),
           "did not say that validation is off");
}

void play_leaks(Run *run)
{
    const Report *report = run->report;
    await_set_up(run);
    if (run->settings->stage >= 8 && !run->exited)
        resize_and_await(run, (VkExtent2D){640, 480});
    close_window(run);

    const Findings findings = findings_read(&run->rig);
    if (findings.leak)
        verdict_fail(run, "%s", findings.leak);
    findings_free(&findings);
    EXPECT(run, report->devices.alive == 0, "exited without destroying its device");
    EXPECT(run, report->instances.alive == 0, "exited without destroying its instance");
}

static void fail_one_call(Run *run, const char *call)
{
    Driver driver = {0};
    snprintf(driver.failing_call, sizeof driver.failing_call, "%.*s", CALL_NAME_SIZE - 1, call);
    run_again(run, driver);
    run->doomed = true;
    AWAIT(run, run->exited || run->report->troubled, "repeat the calls of its first run");
    if (!run_is_open(run) || !run->report->troubled)
        return;

    // Any later progress means that the result was not looked at.
    const unsigned frames = run->report->frames;
    if (!reaches(run, 6))
        desktop_ping(&run->desktop);
    AWAIT(run, run->exited || run->report->frames > frames + 3 || run->desktop.pongs > 0,
          "give up with an error");
    EXPECT(run, run->exited, "went on as if %s had worked", call);
    expect_refusal(run, "OUT_OF_HOST_MEMORY|out of memory|(-1)| -1");
    const bool by_glfw = strstr(call, "SurfaceKHR") && output_has(run, "glfwCreateWindowSurface");
    EXPECT(run, run->settings->stage == ANY_STAGE || by_glfw || output_has(run, call),
           "gave up without naming the call that failed, %s. VK_CHECK can name it only if the call "
           "itself is in its brackets",
           call);
}

// One run to learn which calls it makes, then one for each of them.
void play_out_of_memory(Run *run)
{
    await_set_up(run);
    char calls[MAX_CALLS][CALL_NAME_SIZE];
    const unsigned count = run->report->call_count;
    memcpy(calls, run->report->calls, sizeof calls);
    for (unsigned i = 0; i < count && i < MAX_CALLS && run_is_open(run); i++) {
        calls[i][CALL_NAME_SIZE - 1] = '\0';
        fail_one_call(run, calls[i]);
    }
}

// In these cases the GPU to take is the last in the list.
void play_last_gpu(Run *run)
{
    await_set_up(run);
    const unsigned best = (unsigned)strlen(run->driver.gpus) - 1;
    EXPECT(run, run->report->gpu == best, "took GPU %u, where GPU %u was the one to take",
           run->report->gpu, best);
    close_window(run);
}

void play_no_usable_gpu(Run *run)
{
    run->doomed = true;
    AWAIT(run, run->exited || run->report->devices.made > 0, "give up with an error");
    EXPECT(run, run->exited || run->settings->stage == ANY_STAGE,
           "made a device on a GPU that cannot present");
    expect_refusal(run, "present");
}

void play_queues(Run *run)
{
    const Report *report = run->report;
    await_set_up(run);
    EXPECT(run, report->device_draws, "made its device without a graphics queue");
    EXPECT(run, report->device_presents, "made its device without a queue that can present");

    // Once there are frames the layer judges those, and also accepts handing each image over.
    if (reaches(run, 4) && report->frames == 0 && !strchr(run->driver.families, 'b'))
        EXPECT(run, report->shared_between_families,
               "did not share the images between the two families");
    close_window(run);
}

// A program that needs more than Vulkan 1.0 may say so instead.
void play_old_gpu(Run *run)
{
    if (reaches(run, 10)) {
        AWAIT(run, run->exited || run->report->frames > 0, "draw or give up");
        verdict_check_rules(run);
        if (run->report->frames == 0) {
            expect_refusal(run, "1.3");
            return;
        }
    }
    play_plain(run);
}

// From stage 06, an image that was overlooked shows up when its turn comes.
void play_every_image(Run *run)
{
    const Report *report = run->report;
    play_plain(run);
    if (reaches(run, 6))
        return;
    EXPECT(run, report->images_with_view >= report->images,
           "made views of only %u of the %u images", report->images_with_view, report->images);
    EXPECT(run, !reaches(run, 5) || report->images_with_framebuffer >= report->images,
           "made framebuffers for only %u of the %u images", report->images_with_framebuffer,
           report->images);
}

void play_format(Run *run)
{
    await_set_up(run);
    EXPECT(run, run->settings->stage == ANY_STAGE || run->report->standard_format,
           "passed over the 8-bit format in the sRGB colour space");
    close_window(run);
}

void play_no_formats(Run *run)
{
    expect_refusal(run, "format");
}

void play_free_extent(Run *run)
{
    await_set_up(run);
    const VkExtent2D window = desktop_size(&run->desktop);
    EXPECT(run,
           window.width == 0 ||
               (run->report->width == window.width && run->report->height == window.height),
           "made a swapchain of %ux%u for a window of %ux%u", run->report->width,
           run->report->height, window.width, window.height);
    close_window(run);
}

static bool same_color(const int *a, const int *b)
{
    return abs(a[0] - b[0]) <= SAME_PICTURE && abs(a[1] - b[1]) <= SAME_PICTURE &&
           abs(a[2] - b[2]) <= SAME_PICTURE;
}

// Colours, not pixels, are compared, so that the triangle may turn.
void play_same_picture(Run *run)
{
    play_format(run);
    if (run->settings->stage < 6)
        return;
    const Shape here = latest_shape(run);
    run_again(run, (Driver){0});
    await_ready(run);
    const Shape usual = latest_shape(run);
    EXPECT(run, same_color(here.background, usual.background),
           "shows a background of (%d, %d, %d) here, and (%d, %d, %d) on an ordinary driver",
           here.background[0], here.background[1], here.background[2], usual.background[0],
           usual.background[1], usual.background[2]);
    EXPECT(
        run, same_color(here.mean, usual.mean),
        "shows a triangle that averages (%d, %d, %d) here, and (%d, %d, %d) on an ordinary driver",
        here.mean[0], here.mean[1], here.mean[2], usual.mean[0], usual.mean[1], usual.mean[2]);
}

// Once there are frames, the layer judges this at each submit.
void play_dependency(Run *run)
{
    play_plain(run);
    EXPECT(run, run->report->frames > 0 || run->report->transition_waits,
           "made no render pass with an external dependency whose source stage is colour output");
}
