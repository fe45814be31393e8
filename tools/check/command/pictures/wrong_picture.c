#include "wrong_picture.h"

#include "../run/baseline.h"
#include "../shaders/explain.h"
#include "common.h"
#include "wrong_vertices.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#define RGB (VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT | VK_COLOR_COMPONENT_B_BIT)
#define LEAST_SIDE 16.0f // a viewport below this shows too little to be seen
#define OFF_CENTRE 0.1f

typedef struct {
    Run *run;
    Drawing drawing;
    VkExtent2D image;
    Shape shape;
    bool explained;
} Inquiry;

// The first explanation stands.
static void PRINTF(5) suspect(Inquiry *inquiry, bool is_so, const Stack *call, const char *field,
                              const char *format, ...)
{
    if (!is_so || inquiry->explained)
        return;
    inquiry->explained = true;
    Verdict *verdict = &inquiry->run->verdict;
    char reason[FINDING_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    FREED char *message = text_format("%s. %s", verdict->message, reason);
    TEXT_STORE(verdict->message, message);
    finding_point(&verdict->finding, call, NULL, field);
    if (call)
        TEXT_STORE(verdict->finding.should, "Find where that is set, and work out what it has to "
                                            "be for the whole picture to show.");
}

static bool holds(VkRect2D area, float x, float y)
{
    return x >= (float)area.offset.x && x < (float)area.offset.x + (float)area.extent.width &&
           y >= (float)area.offset.y && y < (float)area.offset.y + (float)area.extent.height;
}

static bool covers(VkRect2D area, VkExtent2D image)
{
    return holds(area, 0, 0) && holds(area, (float)image.width - 1, (float)image.height - 1);
}

static void examine_pass(Inquiry *inquiry)
{
    const Drawing *drawing = &inquiry->drawing;
    const Seen *seen = inquiry->run->seen;
    const VkRect2D area = drawing->area;
    suspect(inquiry, !covers(area, inquiry->image), &drawing->began,
            "VkRenderPassBeginInfo.renderArea",
            "The render area was %ux%u at (%d, %d), in an image of %ux%u.", area.extent.width,
            area.extent.height, area.offset.x, area.offset.y, inquiry->image.width,
            inquiry->image.height);
    suspect(inquiry, seen->presenting_pass && !seen->pass_clears,
            site_of(seen, "vkCreateRenderPass"), "VkAttachmentDescription.loadOp",
            "The render pass does not clear the image: its loadOp is not CLEAR.");
    suspect(inquiry, seen->pass_ignores_image, site_of(seen, "vkCreateRenderPass"),
            "VkSubpassDescription.colorAttachmentCount",
            "No subpass has the image among its colour attachments.");
}

static void examine_draw(Inquiry *inquiry)
{
    const Drawing *drawing = &inquiry->drawing;
    suspect(inquiry, drawing->draws == 0, &drawing->began, NULL,
            "No vkCmdDraw was recorded in the render pass that begins here.");
    const bool skips = drawing->first_vertex > 0 && !inquiry->run->seen->vertices.bound;
    suspect(inquiry, drawing->vertices < 3 || drawing->instances == 0 || skips, &drawing->drew,
            NULL,
            "The draw had a vertexCount of %u, an instanceCount of %u and a firstVertex of %u.",
            drawing->vertices, drawing->instances, drawing->first_vertex);
}

static void examine_pipeline(Inquiry *inquiry)
{
    const PipelineState *state = &inquiry->drawing.pipeline;
    const VkColorComponentFlags mask = state->write_mask & RGB;
    suspect(inquiry, state->discards, &state->made,
            "VkPipelineRasterizationStateCreateInfo.rasterizerDiscardEnable",
            "The pipeline has rasterizerDiscardEnable set, so nothing reaches the image.");
    suspect(inquiry, !state->has_fragment_stage, &state->made,
            "VkGraphicsPipelineCreateInfo.stageCount",
            "The pipeline has no fragment shader among its stages.");
    suspect(inquiry, state->masks_samples, &state->made,
            "VkPipelineMultisampleStateCreateInfo.pSampleMask",
            "The pipeline's sample mask leaves out the first sample.");
    suspect(inquiry, inquiry->shape.covered == 0 ? mask == 0 : mask != RGB, &state->made,
            "VkPipelineColorBlendAttachmentState.colorWriteMask",
            "The pipeline's colorWriteMask was 0x%X, which writes %s.", state->write_mask,
            mask == 0 ? "no colour" : "only some of red, green and blue");
    suspect(inquiry, state->topology < VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST, &state->made,
            "VkPipelineInputAssemblyStateCreateInfo.topology",
            "The pipeline's topology draws points or lines.");
    suspect(inquiry, state->polygon_mode != VK_POLYGON_MODE_FILL, &state->made,
            "VkPipelineRasterizationStateCreateInfo.polygonMode",
            "The pipeline's polygonMode is not FILL.");
}

// A blank picture is explained only by what could hide the whole triangle.
static void examine_rectangles(Inquiry *inquiry)
{
    const Drawing *drawing = &inquiry->drawing;
    const PipelineState *state = &drawing->pipeline;
    const VkViewport view = state->dynamic_viewport ? drawing->viewport : state->viewport;
    const VkRect2D scissor = state->dynamic_scissor ? drawing->scissor : state->scissor;
    const float width = (float)inquiry->image.width, height = (float)inquiry->image.height;
    const float x = view.x + view.width / 2, y = view.y + view.height / 2;
    const bool blank = inquiry->shape.covered == 0;

    const bool unseen = view.width < LEAST_SIDE || fabsf(view.height) < LEAST_SIDE ||
                        !holds((VkRect2D){.extent = inquiry->image}, x, y);
    const bool askew = fabsf(x / width - 0.5f) > OFF_CENTRE ||
                       fabsf(y / height - 0.5f) > OFF_CENTRE || view.width > 1.2f * width ||
                       fabsf(view.height) > 1.2f * height;
    suspect(inquiry, unseen || (askew && !blank),
            state->dynamic_viewport ? &drawing->set_viewport : &state->made, NULL,
            "The viewport was %gx%g at (%g, %g), in an image of %gx%g.", view.width, view.height,
            view.x, view.y, width, height);
    const bool tiny =
        (float)scissor.extent.width < LEAST_SIDE || (float)scissor.extent.height < LEAST_SIDE;
    suspect(inquiry, blank ? tiny || !holds(scissor, x, y) : !covers(scissor, inquiry->image),
            state->dynamic_scissor ? &drawing->set_scissor : &state->made, NULL,
            "The scissor was %ux%u at (%d, %d), in an image of %gx%g.", scissor.extent.width,
            scissor.extent.height, scissor.offset.x, scissor.offset.y, width, height);
}

// Not every shader can be followed to its corners, so this is learned by trying. Corners that
// are read from the wrong bytes may go round the wrong way too, but they make no proper triangle.
static bool shows_without_culling(const Run *run)
{
    Run again = ordinary_run(run);
    again.driver.no_culling = true;
    run_start(&again);
    await_ready(&again);
    const Shape shape = latest_shape(&again);
    const bool shows = run_is_open(&again) && shape.covered > 0 &&
                       !(run->seen->vertices.bound && shape_unlike_triangle(&shape));
    run_stop(&again);
    return shows;
}

static void examine_culling(Inquiry *inquiry)
{
    static const char *const modes[] = {"NONE", "FRONT", "BACK", "FRONT_AND_BACK"};
    const PipelineState *state = &inquiry->drawing.pipeline;
    const bool is_usual = state->cull_mode == VK_CULL_MODE_BACK_BIT;
    if (inquiry->explained || inquiry->shape.covered > 0 || state->cull_mode == VK_CULL_MODE_NONE ||
        picture_shape(&baseline_of(inquiry->run)->picture).covered > 0 ||
        !shows_without_culling(inquiry->run))
        return;
    suspect(inquiry, true, &state->made,
            is_usual ? "VkPipelineRasterizationStateCreateInfo.frontFace"
                     : "VkPipelineRasterizationStateCreateInfo.cullMode",
            "The triangle is culled, and shows when the checker turns culling off. cullMode was %s "
            "and frontFace %s.",
            modes[state->cull_mode % COUNT_OF(modes)],
            state->front_face == VK_FRONT_FACE_CLOCKWISE ? "CLOCKWISE" : "COUNTER_CLOCKWISE");
    shaders_suspect(inquiry->run, SUSPECT_WINDING);
}

static void examine_vertices(Inquiry *inquiry)
{
    const Vertices vertices = inquiry->run->seen->vertices;
    Finding *finding = &inquiry->run->verdict.finding;
    if (inquiry->explained || !vertices.bound)
        return;
    const VerticesState state = vertices_examine(&vertices, finding);
    suspect(inquiry, state != VERTICES_SOUND && finding->text[0], NULL, NULL, "%s", finding->text);
    if (state != VERTICES_UNREADABLE && finding->pointer_count == 0)
        inquiry->explained = false; // that only said what the shader gets
}

void picture_explain(Run *run)
{
    Inquiry inquiry = {.run = run,
                       .drawing = run->seen->drawing,
                       .image = picture_latest(run->simulated).extent,
                       .shape = latest_shape(run)};
    const Drawing *drawing = &inquiry.drawing;
    suspect(&inquiry, drawing->passes == 0 && !drawing->has_other_draws,
            site_of(run->seen, "vkQueueSubmit"), NULL, "What was submitted began no render pass.");
    suspect(&inquiry, drawing->passes > 1, NULL, NULL,
            "A frame has %u render passes, and the checker can follow only one.", drawing->passes);
    if (drawing->passes != 1)
        return;
    examine_pass(&inquiry);
    if (!reaches(run, 7) || drawing->has_other_draws || drawing->draws > 1)
        return;
    suspect(&inquiry,
            shape_has_light_corner(&inquiry.shape) && run->seen->pass_clears &&
                inquiry.shape.covered > 0 && inquiry.shape.covers_centre &&
                !shaders_hide_background(run),
            &drawing->began, "VkRenderPassBeginInfo.pClearValues",
            "The background is (%d, %d, %d), which is the clear colour.",
            inquiry.shape.background[0], inquiry.shape.background[1], inquiry.shape.background[2]);
    examine_draw(&inquiry);
    if (!drawing->pipeline.known)
        return;
    examine_pipeline(&inquiry);
    examine_rectangles(&inquiry);
    examine_culling(&inquiry);
    examine_vertices(&inquiry);
    if (!inquiry.explained)
        shaders_suspect(run, SUSPECT_PICTURE);
}
