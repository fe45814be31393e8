// Chapter 07: the pipeline, and the triangle that it draws.
#include "cases.h"

#include "../shaders/explain.h"

#include <math.h>

static void step_pipeline(Run *run)
{
    STEP(run, run->seen->pipelines > 0, NULL, "create a graphics pipeline");
}

// One that is too large in one direction still shows a triangle, out of shape and off centre.
static void expect_whole_viewport(Run *run)
{
    const Drawing *drawing = &run->seen->drawing;
    const bool is_dynamic = drawing->pipeline.dynamic_viewport;
    const VkViewport view = is_dynamic ? drawing->viewport : drawing->pipeline.viewport;
    const VkExtent2D image = picture_latest(run->simulated).extent;
    const bool is_whole = fabsf(view.width - (float)image.width) <= 1 &&
                          fabsf(fabsf(view.height) - (float)image.height) <= 1;
    point_failures_to(run, is_dynamic ? &drawing->set_viewport : &drawing->pipeline.made, NULL,
                      NULL);
    TEXT_STORE(run->subject.should, "Make the viewport as wide and as high as the image.");
    EXPECT(run, is_whole || drawing->draws != 1 || !drawing->pipeline.known,
           "stretches clip space over %gx%g, in an image of %ux%u", view.width, view.height,
           image.width, image.height);
}

static void step_triangle(Run *run)
{
    await_ready(run);
    expect_triangle(run);

    if (is_stage(run, 7) && !run->settings->challenge)
        expect_whole_viewport(run);

    // Lavapipe may find the right number there all the same.
    if (run_is_open(run) && shaders_index_out_of_range(run)) {
        point_failures_at(run, NULL, NULL, NULL);
        verdict_fail(run, "draws its triangle only by chance");
        shaders_suspect(run, SUSPECT_PICTURE);
    }
}

// Each of these still shows a triangle. They are not in `triangle`, because a lab that hands out
// its shaders written names that case too, and leaves a student free to change them.
static void script_shader_outputs(Run *run)
{
    await_ready(run);
    expect_triangle(run);
    if (!run_is_open(run))
        return;
    point_failures_at(run, NULL, NULL, NULL);
    if (shaders_spoil_pixel(run)) {
        verdict_fail(run, "does not give each pixel the triangle's colour, fully opaque");
        shaders_suspect(run, SUSPECT_PIXEL);
    } else if (!reaches(run, 9) && shaders_move_corners(run)) {
        verdict_fail(run, "does not draw its triangle at its corners");
        shaders_suspect(run, SUSPECT_W);
    }
}

// clang-format off
const Case triangle_cases[] = {
    {.name = "pipeline", .from = 7, .until = 7, .audience = COURSE_STEP, .script = step_pipeline,
     .where = EVERYWHERE,
     .does = ORDINARY,
     .should = "Create a graphics pipeline from the two shaders."},
    {.name = "triangle", .from = 7, .audience = COURSE_STEP, .script = step_triangle,
     .where = "Everywhere: a wrong winding order gives a blank picture and no error.",
     .does = "It looks at the pixels that are presented.",
     .should = "Draw one red, green and blue triangle over the centre of a dark window."},
    {.name = "shader-outputs", .from = 7, .until = 9, .audience = COURSE_ONLY, .script = script_shader_outputs,
     .where = "Everywhere, though an opaque window hides a wrong alpha.",
     .does = "It runs the shaders again, and looks at the numbers that they give.",
     .should = "Give each corner a w of 1, pass each colour on as it is, and make the pixel opaque."},
    {0},
};
// clang-format on
