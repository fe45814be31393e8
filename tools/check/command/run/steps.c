#include "steps.h"

#include "processes.h"

#include <stdlib.h>

#define READY_FRAMES 3
#define PINGS 3

// A program gets so many frames to follow its window. Outside the course it gets some time too,
// since it may wait for the dragging to end.
#define FRAMES_TO_FOLLOW 100
#define SECONDS_TO_FOLLOW 2.0

// A program rests when, for one whole interval, it presents nothing and uses little CPU.
#define REST_SECONDS 0.3
#define REST_INTERVALS 4
#define REST_STRETCHES 4 // an interval lasts up to so many times as long on a busy machine
#define REST_CPU_SHARE 0.12

char *const with_on_demand[] = {"--on-demand", NULL}, *const with_spin[] = {"--spin", NULL};
char *const without_validation[] = {"--no-validation", NULL};

bool reaches(const Run *run, int stage)
{
    return !in_course(run) || run->settings->stage >= stage;
}

bool is_stage(const Run *run, int stage)
{
    return run->settings->stage == stage;
}

// As with "--frames 1": it has done its work, and there is no more to see.
static bool has_finished(const Run *run)
{
    if (exit_code(run) != 0)
        return false;
    if (reaches(run, 6))
        return run->simulated->frames > 0;
    return reaches(run, 2) ? run->seen->instances.made > 0 : run->desktop.window != 0;
}

static void await_event_loop(Run *run)
{
    AWAIT(run, run->desktop.window || has_finished(run), "open a window");
    for (int i = 0; i < PINGS && run_is_open(run) && !run->exited; i++) {
        const unsigned before = run->desktop.pongs;
        if (desktop_ping(&run->desktop))
            AWAIT(run, run->desktop.pongs > before || has_finished(run),
                  "process its window's events");
    }

    // It may have ended before the first ping, or between two.
    AWAIT(run, has_finished(run) || (!run->exited && desktop_size(&run->desktop).width > 0),
          "process its window's events");
}

void await_ready(Run *run)
{
    if (reaches(run, 6))
        AWAIT(run, run->simulated->frames >= READY_FRAMES || has_finished(run) || is_idle(run),
              "present its first frames");
    else
        await_event_loop(run);
}

void await_set_up(Run *run)
{
    const Seen *seen = run->seen;
    await_ready(run);
    EXPECT(run, !reaches(run, 2) || seen->instances.made > 0,
           "never called Vulkan to make an instance");
    EXPECT(run, !reaches(run, 3) || seen->devices.made > 0, "did not create a device");
    EXPECT(run, !reaches(run, 4) || seen->swapchains.made > 0, "did not create a swapchain");
}

void await_frames(Run *run, unsigned count)
{
    const unsigned goal = run->simulated->frames + count;
    while (run_is_open(run) && run->simulated->frames < goal && !is_idle(run)) {
        const unsigned before = run->simulated->frames;
        AWAIT(run, run->simulated->frames > before || is_idle(run), "present another frame");
    }
}

void await_trouble(Run *run)
{
    await_ready(run);
    AWAIT(run, run->simulated->troubled || is_idle(run), "go on drawing");
    if (!run->simulated->troubled)
        verdict_skip(run, "it draws too few frames to meet this driver's trouble");
}

// Time in the queue for a core does not count, or on a busy machine a program that spins would seem
// to rest.
static double cpu_share_in_interval(Run *run)
{
    const double start = seconds_now();
    const ProcessTree before = descendants_survey();
    double cpu = 0, own = 0;
    for (int i = 1; i <= REST_STRETCHES && own < REST_SECONDS * 0.8; i++) {
        AWAIT(run, seconds_now() > start + i * REST_SECONDS, "see its window restored");
        const ProcessTree after = descendants_survey();
        cpu = after.cpu_seconds - before.cpu_seconds;
        own = seconds_now() - start - (after.queued_seconds - before.queued_seconds);
    }
    return cpu > 0 ? cpu / (own > cpu ? own : cpu) : 0;
}

void await_rest(Run *run)
{
    run->hands_off = true;
    unsigned frames = 0;
    double share = 1;
    bool stirred = true; // perhaps in the middle of a frame, where it stands still for our sake
    for (int interval = 0; interval < REST_INTERVALS && (stirred || share > REST_CPU_SHARE);
         interval++) {
        const unsigned before = run->simulated->frames, heard = run->notifications_then;
        share = cpu_share_in_interval(run);
        stirred = run->harness.shared->notifications != heard;
        frames = run->simulated->frames - before;
    }
    PREFER(run, frames == 0,
           "went on drawing frames that nobody could see, or that showed nothing new");
    PREFER(run, share <= REST_CPU_SHARE, "kept the CPU busy while it had nothing to draw");
    run->hands_off = false;
}

// Outside the course a program may answer by giving its window a size that it likes better.
static bool shows_size(const Run *run, VkExtent2D size)
{
    const VkExtent2D shown = picture_latest(run->simulated).extent;
    return same_extent(shown, size) ||
           (!in_course(run) && same_extent(shown, desktop_size(&run->desktop)));
}

void await_size(Run *run, VkExtent2D size)
{
    const double until = seconds_now() + (in_course(run) ? 0 : SECONDS_TO_FOLLOW);
    for (int i = 0; (i < FRAMES_TO_FOLLOW || seconds_now() < until) && run_is_open(run) &&
                    !shows_size(run, size);
         i++) {
        const unsigned before = run->simulated->frames;
        AWAIT(run, run->simulated->frames > before || shows_size(run, size),
              "present a frame of the window's new size");
    }
    if (shows_size(run, size))
        return;

    // A suboptimal swapchain may be kept: the driver scales its images.
    const VkExtent2D shown = picture_latest(run->simulated).extent;
    (run->driver.resize == RESIZE_SUBOPTIMAL ? verdict_course_rule : verdict_fail)(
        run, "was still presenting %ux%u images %d frames after the window became %ux%u",
        shown.width, shown.height, FRAMES_TO_FOLLOW, size.width, size.height);
}

void resize_and_await(Run *run, VkExtent2D size)
{
    if (run_is_open(run) && !desktop_is_resizable(&run->desktop)) {
        if (!in_course(run))
            verdict_skip(run, "its window has a fixed size");
        verdict_fail(run, "has a window that cannot be resized");
    }
    if (run->desktop.canvas != run->desktop.window)
        verdict_skip(run, "it draws in a part of its window, whose right size only it knows");
    size = desktop_allowed_size(&run->desktop, size);
    desktop_resize(&run->desktop, size);
    await_size(run, size);
    await_frames(run, 2);
}

// It has come as far as it will: it is drawing, or before stage 06 it has answered an event.
bool has_settled(Run *run, bool *pinged)
{
    if (reaches(run, 6))
        return run->simulated->frames >= READY_FRAMES;
    if (run->desktop.window && !*pinged)
        *pinged = desktop_ping(&run->desktop);
    return run->desktop.pongs > 0;
}

Shape latest_shape(const Run *run)
{
    const Picture picture = picture_latest(run->simulated);
    return picture_shape(&picture);
}

void expect_triangle(Run *run)
{
    const Shape shape = latest_shape(run);
    const char *instead = shape_unlike_triangle(&shape);
    point_failures_at_picture(run);
    if (run->settings->stage >= 7 && instead)
        verdict_fail(run, "presented %s", instead);
}

// From stage 06, an image that was overlooked shows up when its turn comes.
void expect_every_image(Run *run)
{
    const Seen *seen = run->seen;
    const unsigned images = run->simulated->images;
    if (reaches(run, 6))
        return;
    point_failures_at(run, seen->images_fetched < images ? NULL : "vkCreateImageView", NULL, NULL);
    if (seen->images_fetched < images)
        finding_point(&run->subject, &seen->fetched_images, "this fetched too few of them", NULL);
    EXPECT(run, seen->images_with_view >= images, "made views of only %u of the %u images",
           seen->images_with_view, images);
    point_failures_at(run, "vkCreateFramebuffer", NULL, NULL);
    EXPECT(run, !reaches(run, 5) || seen->images_with_framebuffer >= images,
           "made framebuffers for only %u of the %u images", seen->images_with_framebuffer, images);
}

void expect_failed_present_heeded(Run *run)
{
    point_failures_at(run, "vkQueuePresentKHR", NULL, "this call's result was passed over");
    EXPECT(run, run->seen->failed_acquires == 0,
           "acquired again from a swapchain that a present had called out of date");
}

void expect_clean_exit(Run *run, const char *what)
{
    AWAIT(run, run->exited, what);
    if (!run_is_open(run) || exit_code(run) == 0)
        return;

    // A program that exits 1 over its own leak, or an excused error, loses only the case for that.
    if (exit_code(run) == 1 && (finding_of_kind(run, FOUND_VALIDATION_LEAK) ||
                                (run->excused && finding_of_kind(run, FOUND_VALIDATION_ERROR))))
        return;
    FREED char *message = describe_exit(run, "when its window was closed");
    point_failures_at_ending(run);
    (in_course(run) || exit_code(run) < 0 ? verdict_broke : verdict_advise)(run, "%s", message);
}

// Outside the course, a program that draws on or shows a dialog has not hung: it may be asking
// whether to save.
static bool declines_to_close(Run *run)
{
    AWAIT(run, run->exited || is_overdue(run), "exit when its window was closed");
    return !run->exited &&
           (run->last_frame > seconds_now() - 1 || desktop_dismiss_dialogs(&run->desktop));
}

void close_window(Run *run)
{
    if (!in_course(run) && !run->exited && desktop_size(&run->desktop).width > 0 &&
        !desktop_has_close_button(&run->desktop)) {
        verdict_advise(run, "does not listen for its close button, so its ending was not checked");
        return;
    }
    run->hands_off = true;
    desktop_press_close(&run->desktop);
    if (!in_course(run) && declines_to_close(run))
        verdict_advise(run, "went on when its window was closed, so its ending was not checked");
    else
        expect_clean_exit(run, "exit when its window was closed");
    run->hands_off = false;
}

void await_frames_or_end(Run *run, unsigned count)
{
    const unsigned goal = run->simulated->frames + count;
    while (run_is_open(run) && run->simulated->frames < goal && !run->exited && !is_idle(run)) {
        const unsigned before = run->simulated->frames;
        AWAIT(run, run->simulated->frames > before || run->exited || is_idle(run), "go on drawing");
    }
}

void script_plain(Run *run)
{
    await_set_up(run);
    desktop_move(&run->desktop, 120, 90);
    if (reaches(run, 6))
        await_frames_or_end(run, 2 * run->simulated->images);
    close_window(run);
}

void draw_on_and_close(Run *run)
{
    // Enough frames for every image to come round.
    await_frames(run, 1);
    await_frames(run, run->simulated->images + 2);
    close_window(run);
}

void script_trouble(Run *run)
{
    await_trouble(run);
    draw_on_and_close(run);
}
