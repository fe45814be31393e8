// Cases about what happens while the program draws.
#include "moves.h"
#include "scripts.h"

#include <math.h>

#define MANY_FRAMES 36
#define MOST_REBUILDS 3
#define MOST_SURFACES 50
#define OFF_CENTRE 0.12

static void draw_on_and_close(Run *run)
{
    // Enough frames for every image to come round.
    await_frames(run, 1);
    await_frames(run, run->report->images + 2);
    close_window(run);
}

void play_many_frames(Run *run)
{
    await_ready(run);
    const unsigned goal = MANY_FRAMES;
    while (run_is_open(run) && !run->exited && run->report->frames < goal) {
        const unsigned before = run->report->frames;
        AWAIT(run, run->report->frames > before || run->exited, "go on drawing");
    }
    close_window(run);
}

void play_in_flight(Run *run)
{
    await_ready(run);
    await_frames(run, 2);
    EXPECT(run, run->report->overlaps > 0,
           "waited for each frame to finish before it began the next");
    close_window(run);
}

void play_trouble(Run *run)
{
    await_trouble(run);
    draw_on_and_close(run);
}

void play_surface_lost(Run *run)
{
    play_trouble(run);
    EXPECT(run,
           run->report->surfaces.alive < 2 &&
               (run->report->surfaces.alive == 0 || run->report->instances.alive > 0),
           "never destroyed the surface that was lost");
}

void play_always_lost(Run *run)
{
    await_trouble(run);
    run->doomed = true;
    AWAIT(run, run->exited || run->report->surfaces.made > MOST_SURFACES, "give up with an error");
    EXPECT(run, run->exited, "was still trying after %d new surfaces, all lost", MOST_SURFACES);
    expect_refusal(run, "vkGetPhysicalDeviceSurface|vkCreateSwapchainKHR|vkAcquireNextImage");
}

// Starting again on a new device is right too.
void play_device_lost(Run *run)
{
    await_trouble(run);
    run->doomed = true;
    const unsigned frames = run->report->frames;
    AWAIT(run, run->exited || run->report->frames > frames, "give up with an error");
    if (run->exited)
        expect_refusal(run, "DEVICE_LOST|device lost|-4");
}

// A window of fixed size may go on, follow the new size, or end with a message.
void play_tiling(Run *run)
{
    await_ready(run);
    const size_t printed = run->output_length;
    const bool gone = run->exited;
    desktop_resize(&run->desktop, (VkExtent2D){700, 900});
    const unsigned goal = run->report->frames + 5;
    if (reaches(run, 6))
        AWAIT(run, run->exited || run->report->frames >= goal, "draw or end after the resize");
    else
        await_ready(run);

    if (!run->exited || !run->report->troubled || gone) {
        close_window(run);
        return;
    }
    verdict_check_rules(run);
    if (exit_code(run) < 0 || (exit_code(run) > 1 && run->settings->stage != ANY_STAGE))
        verdict_bad_exit(run, "when its window was resized");
    EXPECT(run,
           run->output_length > printed || run->report->frames > run->report->frames_at_trouble,
           "ended without saying why");
}

static void resize_and_compare(Run *run, VkExtent2D size, const Shape *before)
{
    resize_and_await(run, size);
    if (run->settings->stage == ANY_STAGE)
        return;
    expect_triangle(run);
    const Shape now = latest_shape(run);
    EXPECT(run,
           fabs(now.centre_x - before->centre_x) < OFF_CENTRE &&
               fabs(now.centre_y - before->centre_y) < OFF_CENTRE,
           "did not keep the triangle centred in a window of %ux%u", size.width, size.height);
}

void play_resize(Run *run)
{
    await_ready(run);
    const Shape before = latest_shape(run);
    resize_and_compare(run, (VkExtent2D){1200, 600}, &before);
    resize_and_compare(run, (VkExtent2D){400, 700}, &before);
    resize_and_compare(run, (VkExtent2D){400, 300}, &before);

    // Another program may have set a least size, which a window manager would respect.
    if (run->settings->stage != ANY_STAGE)
        resize_and_await(run, (VkExtent2D){1, 1});
    close_window(run);
}

void play_suboptimal(Run *run)
{
    await_trouble(run);
    const unsigned before = run->report->swapchains.made;
    await_frames(run, 20);
    EXPECT(run, run->report->swapchains.made - before <= MOST_REBUILDS,
           "made a new swapchain frame after frame");
    close_window(run);
}

void play_extent_race(Run *run)
{
    await_trouble(run);
    await_frames(run, 2);
    await_size(run, desktop_size(&run->desktop));
    close_window(run);
}

static void minimise(Run *run)
{
    await_ready(run);
    desktop_iconify(&run->desktop, true);
    await_rest(run);
}

void play_minimised(Run *run)
{
    minimise(run);
    desktop_iconify(&run->desktop, false);
    draw_on_and_close(run);
}

void play_minimised_close(Run *run)
{
    minimise(run);
    close_window(run);
}

void play_minimised_lag(Run *run)
{
    await_trouble(run);
    await_rest(run);
    run->hands_off = true;
    const unsigned frames = run->report->frames;
    run->rig.shared->area_restored = true;
    AWAIT(run, run->report->frames > frames,
          "draw again when the window's area came back without an event");
    run->hands_off = false;
    draw_on_and_close(run);
}
