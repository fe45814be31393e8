// The challenge of stage 08: letterbox.
#include "cases.h"

#include "../pictures/figure.h"

#include <math.h>

#define ASPECT (4.0 / 3.0)
#define TOLERANCE 4 // pixels

static void expect_letterbox(Run *run, VkExtent2D size)
{
    const VkExtent2D image = picture_latest(run->simulated).extent;
    point_failures_at(run, NULL, NULL, NULL);
    EXPECT(run, same_extent(image, size),
           "did not let its window have %ux%u pixels: it presented %ux%u", size.width, size.height,
           image.width, image.height);

    const Drawing drawing = run->seen->drawing;
    const bool is_fixed = drawing.pipeline.known && !drawing.pipeline.dynamic_viewport;
    const VkViewport view = is_fixed ? drawing.pipeline.viewport : drawing.viewport;
    const double width = fmin(size.width, size.height * ASPECT), height = width / ASPECT;
    const double x = (size.width - width) / 2, y = (size.height - height) / 2;
    const double top = fminf(view.y, view.y + view.height);
    finding_point(&run->subject, is_fixed ? &drawing.pipeline.made : &drawing.set_viewport, NULL,
                  NULL);
    EXPECT(run,
           fabs(view.width - width) <= TOLERANCE && fabs(fabsf(view.height) - height) <= TOLERANCE,
           "set a viewport of %gx%g in an image of %ux%u, where the largest of 4:3 that fits is "
           "%gx%g",
           view.width, view.height, size.width, size.height, width, height);
    EXPECT(run, fabs(view.x - x) <= TOLERANCE && fabs(top - y) <= TOLERANCE,
           "put the viewport at (%g, %g) in an image of %ux%u, which is not centred", view.x, top,
           size.width, size.height);

    const Triangle triangle = triangle_centred(size, width, height);
    point_failures_at(run, "vkCmdDraw", NULL, NULL);
    expect_figure(run, &triangle, 1, 2 * TOLERANCE, "the whole triangle, and only that,");
}

static void resize_twice(Run *run, VkExtent2D first, VkExtent2D second)
{
    await_ready(run);
    resize_and_await(run, first);
    expect_letterbox(run, first);
    resize_and_await(run, second);
    expect_letterbox(run, second);
}

// The second size of each is near 4:3, where a ratio in whole numbers or a test for the longer side
// goes wrong.
static void script_wide(Run *run)
{
    resize_twice(run, (VkExtent2D){1100, 420}, (VkExtent2D){703, 471});
}

static void script_tall(Run *run)
{
    resize_twice(run, (VkExtent2D){420, 700}, (VkExtent2D){601, 530});
}

// Validation judges the viewport.
static void script_tiny(Run *run)
{
    await_ready(run);
    resize_and_await(run, (VkExtent2D){1, 300});
    resize_and_await(run, (VkExtent2D){300, 1});
    resize_and_await(run, (VkExtent2D){1, 1});
}

static char *const square[] = {"--size", "400x400", NULL};

static void script_pixels(Run *run)
{
    await_ready(run);
    expect_letterbox(run, (VkExtent2D){800, 800});
}

// As steps, these explain a wrong viewport before `resize` does.
// clang-format off
#define LETTERBOX "Set the largest viewport of 4:3 that fits the image, in its middle."
const Case challenge_08_cases[] = {
    {.name = "letterbox-wide", .from = 8, .challenge = "letterbox", .audience = COURSE_STEP,
     .script = script_wide,
     .where = "Any wide screen.",
     .does = "The window is made wider than 4:3, twice.",
     .should = LETTERBOX},
    {.name = "letterbox-tall", .from = 8, .challenge = "letterbox", .audience = COURSE_STEP,
     .script = script_tall,
     .where = "Half of a screen, or a phone.",
     .does = "The window is made narrower than 4:3, twice.",
     .should = LETTERBOX},
    {.name = "letterbox-tiny", .from = 8, .challenge = "letterbox", .audience = COURSE_ONLY,
     .script = script_tiny,
     .where = "A window that is dragged as small as it goes.",
     .does = "The window is made 1x300, 300x1 and 1x1.",
     .should = "Keep the viewport from being empty, even where its 4:3 is less than a whole pixel."},
    {.name = "letterbox-pixels", .from = 8, .challenge = "letterbox", .audience = COURSE_STEP,
     .script = script_pixels, .arguments = square, .needs = GLFW_WINDOW,
     .driver = {.double_pixels = true},
     .where = "Retina and other scaled screens.",
     .does = "The window is square from the start, and has twice as many pixels each way as its size says.",
     .should = "Work the viewport out from the swapchain's extent, from the first frame on."},
    {0},
};
// clang-format on
