// Chapter 06: frames and their synchronisation.
#include "cases.h"

#define MANY_FRAMES 33
#define FRAMES_WITH_SLOW_IMAGES 8
#define FRAMES_ASKED 9

static void step_submit(Run *run)
{
    STEP(run, run->seen->submits > 0, "vkQueueSubmit", "submit a command buffer");
    point_failures_at(run, "vkQueueSubmit", "VkSubmitInfo.pWaitDstStageMask", NULL);
    EXPECT(run, !run->seen->waits_at_other_stage,
           "waits for its image at another stage than colour output");
}

static void step_cleared(Run *run)
{
    await_ready(run);
    const Shape shape = latest_shape(run);
    point_failures_at_picture(run);
    EXPECT(run, shape.covered < GRID_WIDTH * GRID_HEIGHT / 2,
           "presented an image that it had not cleared");
    point_failures_at(run, "vkCmdBeginRenderPass", "VkRenderPassBeginInfo.pClearValues", NULL);
    EXPECT(run, !shape_has_light_corner(&shape), "cleared to (%d, %d, %d), which is not dark",
           shape.background[0], shape.background[1], shape.background[2]);
    point_failures_at(run, "vkCmdBeginRenderPass", NULL, NULL);
    EXPECT(run, !run->seen->began_for_secondaries || run->seen->ran_secondaries,
           "began its pass without VK_SUBPASS_CONTENTS_INLINE, so nothing can be drawn in it");
}

static void script_in_flight(Run *run)
{
    await_ready(run);
    await_frames(run, 2);
    const char *wait =
        site_of(run->seen, "vkQueueWaitIdle") ? "vkQueueWaitIdle" : "vkWaitForFences";
    point_failures_at(run, site_of(run->seen, "vkDeviceWaitIdle") ? "vkDeviceWaitIdle" : wait, NULL,
                      NULL);
    EXPECT(run, run->seen->overlaps > 0,
           "waited for each frame to finish before it began the next");
    close_window(run);
}

static void script_many_frames(Run *run)
{
    await_ready(run);
    await_frames_or_end(run, MANY_FRAMES);
    close_window(run);
}

// A program that waits for ever meets no trouble here. One that stops has checked its result.
static void script_acquire_timeout(Run *run)
{
    await_ready(run);
    run->extra_seconds = SLOW_IMAGE_SECONDS;
    await_frames_or_end(run, FRAMES_WITH_SLOW_IMAGES);
    if (run->exited && run->simulated->troubled &&
        run->simulated->frames == run->simulated->frames_at_trouble) {
        if (!stopped_on_purpose(run))
            verdict_bad_exit(run, "after an acquire that timed out, and so gave no image");
        judge_stop(run, "TIMEOUT|timed out|time-out|NOT_READY");
        verdict_advise(run, "gave up when an image was slow to come, where it could try again");
    }
}

static void script_suboptimal_frames(Run *run)
{
    static char *const for_nine_frames[] = {"--frames", "9", NULL};
    script_trouble(run);
    if (!is_stage(run, 6) || !run_is_open(run))
        return;
    run->arguments = for_nine_frames;
    run_again(run, (Driver){.trouble = SUBOPTIMAL_FOR_EVER});
    await_frames_or_end(run, FRAMES_ASKED + 1);
    point_failures_at(run, "vkQueuePresentKHR", NULL, "this returned VK_SUBOPTIMAL_KHR");
    if (run_is_open(run) && run->simulated->frames > FRAMES_ASKED && takes_flags(run))
        verdict_fail(run,
                     "went on after the %d frames that --frames asked for. A suboptimal frame is "
                     "shown, and counts",
                     FRAMES_ASKED);
}

// Starting again on a new device is right too.
static void script_device_lost(Run *run)
{
    await_trouble(run);
    run->driver_failed = run->trouble_was_fatal = true;
    const unsigned frames = run->simulated->frames;
    AWAIT(run, run->exited || run->simulated->frames > frames || is_quiet(run),
          "give up with an error");
    if (run->exited || run->simulated->frames == frames)
        expect_stop(run, "DEVICE_LOST|DeviceLost|device lost|-4");
}

// A window of fixed size may go on, follow the new size, or end with a message.
static void script_tiling(Run *run)
{
    await_ready(run);
    const bool gone = run->exited;
    desktop_resize(&run->desktop, (VkExtent2D){700, 900});
    await_frames_or_end(run, 5);
    if (!run->exited || !run->simulated->troubled || gone) {
        close_window(run);
        return;
    }
    if (!stopped_on_purpose(run) || (in_course(run) && exit_code(run) != 0 && exit_code(run) != 1))
        verdict_bad_exit(run, "when its window was resized");
    if (run_is_open(run) && run->simulated->frames == run->simulated->frames_at_trouble)
        PREFER(run, said_something_new(run), "ended without saying why");
}

// At stage 06 the program may end here. What it leaves behind is what stage 08 will go on from.
static void finish_after_failed_frame(Run *run)
{
    await_trouble(run);
    await_frames_or_end(run, 2);
    if (!run->exited)
        close_window(run);
    else if (exit_code(run) != 0 && exit_code(run) != 1)
        verdict_bad_exit(run, "when its swapchain went out of date");
}

static void script_failed_frame(Run *run)
{
    finish_after_failed_frame(run);
    point_failures_at(run, "vkResetFences", NULL, NULL);
    EXPECT(run, !run->seen->fence_stranded,
           "reset a frame's fence before an acquire that then failed. Nothing will signal that "
           "fence, so the next wait for it would never end");
    run_again(run, (Driver){.trouble = PRESENT_OUT_OF_DATE});
    finish_after_failed_frame(run);
    expect_failed_present_heeded(run);
}

// clang-format off
const Case main_loop_cases[] = {
    {.name = "submit", .from = 6, .until = 6, .audience = COURSE_STEP, .script = step_submit,
     .where = EVERYWHERE,
     .does = ORDINARY,
     .should = "Acquire an image, record a command buffer and submit it."},
    {.name = "cleared", .from = 6, .until = 6, .audience = COURSE_STEP, .script = step_cleared,
     .where = EVERYWHERE,
     .does = "Its new images hold rubbish.",
     .should = "Run the render pass over the whole image, and present it."},
    {.name = "in-flight", .from = 6, .until = 6, .audience = COURSE_ONLY, .script = script_in_flight,
     .driver = {.slow_fences = true},
     .where = "Any GPU, which stands idle while the CPU records.",
     .does = "It notes what the CPU waits for between one submit and the next. A wait with a "
             "short time-out runs out.",
     .should = "Use the frames in turn, so that one is recorded while the one before is drawn. "
               "Wait for a frame's fence with no time limit."},
    {.name = "semaphore-reuse", .from = 6, .script = script_many_frames,
     .driver = {.shuffled_images = true}, .kinds = KIND(FOUND_SEMAPHORE_REUSE),
     .met = EVERY_DAY,
     .where = "Any driver that rotates its images; validation reports it from SDK 1.4.313.",
     .does = "It keeps a present's semaphore until that same image is acquired again.",
     .should = "Give each swapchain image its own semaphore for the present to wait on, and pick"
               " it by the acquired index."},
    {.name = "image-order", .from = 6, .script = script_many_frames,
     .driver = {.shuffled_images = true},
     .met = EVERY_DAY,
     .where = "Mailbox mode, and compositors.",
     .does = "It hands images back in no fixed order.",
     .should = "Draw to, and present, the image whose index vkAcquireNextImageKHR returned."},
    {.name = "acquire-timeout", .from = 6, .script = script_acquire_timeout,
     .driver = {.trouble = ACQUIRE_TIMES_OUT},
     .met = SELDOM,
     .where = "A busy GPU, or a hidden window on Wayland.",
     .does = "For a while an image takes 5 s to come, so a shorter time-out runs out.",
     .should = "Wait with UINT64_MAX. Or else try again on VK_TIMEOUT and VK_NOT_READY, which are "
               "positive but give no image."},
    {.name = "suboptimal", .from = 6, .script = script_suboptimal_frames,
     .driver = {.trouble = SUBOPTIMAL_ONCE},
     .met = EVERY_DAY,
     .where = "Mesa on X11 during a resize; moving to another screen.",
     .does = "Acquire returns VK_SUBOPTIMAL_KHR, with an image, and signals the semaphore. At "
             "stage 06, a second run has --frames 9, and stays suboptimal.",
     .should = "Treat it as success: draw and present that image, and only then rebuild."},
    {.name = "failed-frame", .from = 6, .until = 6, .audience = COURSE_ONLY, .script = script_failed_frame,
     .driver = {.trouble = ACQUIRE_OUT_OF_DATE},
     .where = "Any change to the window.",
     .does = "Acquire returns VK_ERROR_OUT_OF_DATE_KHR. In a second run, present does.",
     .should = "Hand that result back. Reset the fence only once a submit is certain."},
    {.name = "device-lost", .from = 6, .script = script_device_lost,
     .driver = {.trouble = DEVICE_LOST},
     .met = SELDOM,
     .where = "A GPU reset, a driver update, or an unplugged external GPU.",
     .does = "A submit returns VK_ERROR_DEVICE_LOST, and so does everything after it.",
     .should = "Exit 1, naming the call and the result."},
    {.name = "tiling", .from = 6, .until = 7, .script = script_tiling,
     .where = "Tiling window managers resize even a window of fixed size.",
     .does = "The window is resized regardless, and the swapchain goes out of date.",
     .should = "Go on if the driver allows. Otherwise say why (stage 08 deals with this) and "
               "exit cleanly."},
    {0},
};
// clang-format on
