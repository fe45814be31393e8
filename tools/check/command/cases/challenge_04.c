// The challenge of stage 04: the lowest latency that does not tear.
#include "cases.h"

static void expect_mode(Run *run)
{
    await_set_up(run);
    const VkPresentModeKHR taken = (VkPresentModeKHR)run->seen->present_mode;
    const bool has_mailbox = offers_mode(&run->driver, VK_PRESENT_MODE_MAILBOX_KHR);
    point_failures_at(run, "vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.presentMode", NULL);
    EXPECT(run, taken == VK_PRESENT_MODE_FIFO_KHR || taken == VK_PRESENT_MODE_MAILBOX_KHR,
           "took the present mode %s, which can tear", present_mode_name(taken));
    EXPECT(run, taken == VK_PRESENT_MODE_MAILBOX_KHR || !has_mailbox,
           "took the present mode fifo, in which a new frame waits behind older ones. This surface "
           "offers one that neither waits nor tears");
}

static void expect_image_count(Run *run)
{
    expect_mode(run);
    const uint32_t least = run->driver.min_images, asked = run->seen->images_asked;
    point_failures_at(run, "vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.minImageCount", NULL);
    if (run->seen->present_mode == VK_PRESENT_MODE_FIFO_KHR)
        EXPECT(run, asked == least,
               "asked for %u images where %u would do. In fifo, each one more is one more frame "
               "of delay",
               asked, least);
    else
        EXPECT(run, asked > least || least == run->driver.max_images,
               "asked for %u images, the surface's minimum. With none to spare, it would wait for "
               "an image, and have no newer frame to show",
               asked);
}

// On the case's own driver, and then on each of the others.
static void script_each(Run *run, void (*expect)(Run *run), const Driver *others, size_t count)
{
    for (size_t i = 0; i <= count; i++) {
        if (i > 0)
            run_again(run, others[i - 1]);
        expect(run);
        close_window(run);
    }
}

static void script_newest_frame(Run *run)
{
    static const Driver others[] = {{.modes = "mf"}, {.modes = "imrf"}};
    script_each(run, expect_mode, others, COUNT_OF(others));
}

static void script_spare_image(Run *run)
{
    static const Driver others[] = {{.min_images = 4, .max_images = 5},
                                    {.modes = "fm", .min_images = 3, .max_images = 3}};
    script_each(run, expect_image_count, others, COUNT_OF(others));
}

// With a minimum that any count meets, so that a wrong count is left to short-queue to explain.
static void script_no_tearing(Run *run)
{
    static const Driver others[] = {{.modes = "fr", .min_images = 2},
                                    {.modes = "fi", .min_images = 2}};
    script_each(run, expect_mode, others, COUNT_OF(others));
}

static void script_short_queue(Run *run)
{
    static const Driver others[] = {{.modes = "fir", .min_images = 3, .max_images = 8},
                                    {.modes = "f", .min_images = 5}};
    script_each(run, expect_image_count, others, COUNT_OF(others));
}

#define LOW_LATENCY .from = 4, .challenge = "low-latency", .audience = COURSE_ONLY

// clang-format off
const Case challenge_04_cases[] = {
    {.name = "newest-frame", LOW_LATENCY, .script = script_newest_frame,
     .driver = {.modes = "firm"},
     .where = "Most desktop drivers.",
     .does = "In three runs it offers different lists of present modes, each with the best one.",
     .should = "Take the mode in which a new frame replaces one that is still waiting."},
    {.name = "spare-image", LOW_LATENCY, .script = script_spare_image,
     .driver = {.min_images = 2},
     .where = "Any driver: the least and the most images differ from one to the next.",
     .does = "It offers the best mode, with at least 2 images, then 4 to 5, then exactly 3.",
     .should = "In that mode, ask for more than the minimum wherever the maximum allows it."},
    {.name = "no-tearing", LOW_LATENCY, .script = script_no_tearing,
     .driver = {.modes = "irf", .min_images = 2},
     .where = "MoltenVK, and some drivers on Windows and X11.",
     .does = "In three runs it lacks the best mode, and offers others that are quick.",
     .should = "Fall back to a mode that never tears, not even when a frame is late."},
    {.name = "short-queue", LOW_LATENCY, .script = script_short_queue,
     .driver = {.modes = "f", .min_images = 2},
     .where = "The same drivers.",
     .does = "It lacks the best mode, and needs at least 2 images, then 3, then 5.",
     .should = "Where frames wait in a queue, ask for as few images as the surface allows."},
    {0},
};
// clang-format on
