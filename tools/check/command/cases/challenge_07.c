// The challenge of stage 07: wireframe.
#include "cases.h"

#include "../pictures/figure.h"

#include <stdlib.h>

#define MARGIN 3 // pixels

// The program stands still at its first object, so the order is in time for its first frame.
static void await_captured_frames(Run *run)
{
    run->harness.shared->orders.capture = true;
    await_ready(run);
}

static Triangle baseline_triangle(const Run *run)
{
    const VkExtent2D image = picture_latest(run->simulated).extent;
    return triangle_centred(image, image.width, image.height);
}

static const char *unlike_outline(const Run *run)
{
    const Frame frame = frame_captured(run);
    const Triangle triangle = baseline_triangle(run);
    const char *instead = frame_unlike_outline(&frame, &triangle);
    free(frame.rgb);
    return instead;
}

static void script_wireframe(Run *run)
{
    await_captured_frames(run);
    if (!run_is_open(run))
        return;
    const char *instead = unlike_outline(run);
    point_failures_at(run, "vkCreateGraphicsPipelines",
                      "VkPipelineRasterizationStateCreateInfo.polygonMode", NULL);
    EXPECT(run, run->seen->drawing.pipeline.may_draw_edges,
           "%s, though this GPU has fillModeNonSolid. Its pipeline does not draw triangles with a "
           "polygonMode of lines",
           instead ? "drew no wireframe" : "drew the edges by other means");
    point_failures_at(run, "vkCmdDraw", NULL, NULL);
    EXPECT(run, !instead, "presented %s", instead);
}

static void script_fallback(Run *run)
{
    script_wireframe(run);
    close_window(run);
    FREED char *with_feature = text_format("%s", run->output);
    run_again(run, (Driver){.no_wireframe = true});
    await_captured_frames(run);
    if (!run_is_open(run))
        return;
    const Triangle triangle = baseline_triangle(run);
    point_failures_at(run, "vkCmdDraw", NULL, NULL);
    if (unlike_outline(run))
        expect_figure(run, &triangle, 1, MARGIN, "the filled triangle");
    close_window(run);
    point_failures_at(run, NULL, NULL, NULL);
    EXPECT(run, said_more_than(run, with_feature),
           "did without fillModeNonSolid, but did not say so: it printed nothing that it does not "
           "print on a GPU with the feature");
}

// clang-format off
const Case challenge_07_cases[] = {
    {.name = "wireframe", .from = 7, .challenge = "wireframe", .audience = COURSE_ONLY,
     .script = script_wireframe, .instead_of = "triangle shader-outputs",
     .where = "Desktop GPUs.",
     .does = "It has fillModeNonSolid, and looks at the pipeline and at every pixel.",
     .should = "Enable the feature, and have the rasteriser draw the triangle's three edges."},
    {.name = "wireframe-fallback", .from = 7, .challenge = "wireframe", .audience = COURSE_ONLY,
     .script = script_fallback,
     .where = "Many phones.",
     .does = "It has fillModeNonSolid in a first run, and lacks it in a second.",
     .should = "Draw a wireframe with the feature. Without it, leave it off, draw the filled "
               "triangle, and say so."},
    {0},
};
// clang-format on
