#include "explain.h"

#include "../pictures/wrong_vertices.h"
#include "../run/steps.h"
#include "common.h"
#include "examine.h"
#include "glsl.h"

#include <math.h>

#define APPLY_ONCE "In the vertex shader, apply the matrix once, as it is, to the whole position."

// A process runs one case, but may try it again. So this holds only for a failure in these words.
static struct {
    Suspect what;
    char message[MESSAGE_SIZE];
} suspected;

void shaders_suspect(const Run *run, Suspect what)
{
    suspected.what = run->verdict.has_finding ? SUSPECT_NOTHING : what;
    memcpy(suspected.message, run->verdict.message, MESSAGE_SIZE);
}

// Lab 09 sets only the vertex shader.
static bool examine_pixel(Inquiry *inquiry)
{
    if (!reaches(inquiry->run, 9) && (examine_channels(inquiry) || examine_alpha(inquiry)))
        return true;
    return examine_corner_channels(inquiry);
}

bool shaders_spoil_pixel(Run *run)
{
    CLOSED Inquiry inquiry = inquiry_of_frame(run);
    return examine_pixel(&inquiry);
}

bool shaders_move_corners(Run *run)
{
    CLOSED Inquiry inquiry = inquiry_of_frame(run);
    return examine_w(&inquiry);
}

bool shaders_index_out_of_range(Run *run)
{
    CLOSED Inquiry inquiry = inquiry_of_frame(run);
    const Corners corners = run_vertex_shader(&inquiry, NULL, AS_FETCHED);
    bool found = false;
    for (int i = 0; i < CORNERS; i++)
        found |= corners.of[i].ending == OUT_OF_RANGE;
    return found;
}

static bool examine_inputs(Inquiry *inquiry)
{
    return examine_own_colors(inquiry) || examine_colors_as_corners(inquiry) ||
           examine_corner_channels(inquiry);
}

bool shaders_hide_background(Run *run)
{
    CLOSED Inquiry inquiry = inquiry_of_frame(run);
    const Corners corners = run_vertex_shader(&inquiry, NULL, AS_FETCHED);
    return covers_top_left(&corners);
}

bool shaders_misuse_inputs(Run *run)
{
    CLOSED Inquiry inquiry = inquiry_of_frame(run);
    return examine_inputs(&inquiry);
}

bool shaders_may_depart_from_matrix(Run *run)
{
    CLOSED Inquiry inquiry = inquiry_of_frame(run);
    Matrix matrix;
    const Corners corners = run_vertex_shader(&inquiry, NULL, AS_FETCHED);
    if (!pushed_matrix(&inquiry, &matrix))
        return false;
    const Corners wanted = corners_through(&matrix);
    return !is_at(&corners, &wanted) || matrix_use(&inquiry) != APPLIED ||
           examine_colors(&inquiry, &corners, IN_ORDER);
}

Pose pose_by_matrix(const Run *run)
{
    Matrix matrix;
    memcpy(&matrix, run->seen->drawing.pushed.bytes, sizeof matrix);
    const Corners corners = corners_through(&matrix);
    Point clip[CORNERS];
    for (int i = 0; i < CORNERS; i++) {
        const Scalar *position = corners.of[i].position.of;
        clip[i] =
            (Point){position[0].value / position[3].value, position[1].value / position[3].value};
    }
    return pose_of_corners(clip, picture_latest(run->simulated).extent);
}

static bool makes_triangle(const Inquiry *inquiry, Attributes attributes)
{
    Matrix matrix;
    const Corners corners =
        run_vertex_shader(inquiry, pushed_matrix(inquiry, &matrix) ? &identity : NULL, attributes);
    return all_returned(&corners) && !is_flawed(&corners, MISPLACED) &&
           gives_primaries(inquiry, &corners, ANY_ORDER);
}

// Whether what the vertex shader is given is at fault, and not the shader.
static bool examine_attributes(Inquiry *inquiry)
{
    const Vertices *vertices = &inquiry->run->seen->vertices;
    const Spirv *spirv = &inquiry->vertex;
    if (!vertices->bound || makes_triangle(inquiry, AS_FETCHED))
        return false;
    const bool shader_is_sound = makes_triangle(inquiry, OF_THE_COURSE);
    if (makes_triangle(inquiry, EXCHANGED)) {
        say(inquiry,
            "The vertex shader reads %s at location 0 and %s at location 1, and the pipeline's "
            "attributes have them the other way round.",
            name_at(spirv, STORAGE_INPUT, 0), name_at(spirv, STORAGE_INPUT, 1));
        inquiry->should = "Give each attribute the location of the shader's input that it is for.";
        const char *field = "VkVertexInputAttributeDescription.location";
        if (shader_is_sound)
            show_element(inquiry, &vertices->pipeline, field, 0, vertices->layout.count);
        show_declaration(inquiry, spirv, name_at(spirv, STORAGE_INPUT, 0));
        show_declaration(inquiry, spirv, name_at(spirv, STORAGE_INPUT, 1));
        show_element(inquiry, &vertices->pipeline, field, 0, vertices->layout.count);
        return true;
    }
    if (shader_is_sound)
        say(inquiry, "The vertex shader makes the triangle when it is given sound vertices. The "
                     "checker cannot tell whether the data, the layout or the offset of the bind "
                     "is at fault.");
    return shader_is_sound;
}

// The matrix is blamed only if it would spoil the course's own triangle.
static bool examine_matrix_of_picture(Inquiry *inquiry)
{
    Matrix matrix;
    if (!pushed_matrix(inquiry, &matrix) || matrix_use(inquiry) == UNUSED)
        return false;
    const Corners through = corners_through(&matrix);
    const Corners corners = run_vertex_shader(inquiry, NULL, AS_FETCHED);
    if (!all_returned(&corners) || !is_flawed(&corners, MISPLACED))
        return false;
    if (is_flawed(&through, MISPLACED))
        return examine_matrix(inquiry, &matrix);
    return makes_triangle(inquiry, AS_FETCHED) && examine_matrix_use(inquiry);
}

static void examine_picture(Inquiry *inquiry)
{
    const Spirv *vertex = &inquiry->vertex;
    const Corners corners = run_vertex_shader(inquiry, NULL, AS_FETCHED);
    for (const Outcome *at = corners.of; at < corners.of + CORNERS; at++)
        if (examine_ending(inquiry, vertex, at) ||
            (at->ending == RETURNED &&
             examine_output(inquiry, vertex, at, &at->position, 4, POSITION)))
            return;
    if (examine_matrix_of_picture(inquiry) || examine_attributes(inquiry))
        return;
    const Shape shape = latest_shape(inquiry->run);
    const bool has_colors = shape.has_primary[0] && shape.has_primary[1] && shape.has_primary[2];
    if (all_returned(&corners) &&
        (examine_positions(inquiry, &corners, has_colors ? MISPLACED : HIDDEN) ||
         examine_colors(inquiry, &corners, ANY_ORDER) ||
         examine_positions(inquiry, &corners, MISPLACED)))
        return;
    say(inquiry, "The scissor, viewport, culling, write mask and vertex count do not explain it.");
    if (gives_primaries(inquiry, &corners, ANY_ORDER) &&
        run_fragment_shader(inquiry, &corners.of[0].outputs, NULL).ending == RETURNED)
        say(inquiry, "The shaders give a red, green and blue triangle. The checker cannot tell "
                     "what other state, such as blending, spoils it.");
    else
        say(inquiry, "The checker cannot follow these shaders, so it cannot tell whether they do.");
}

static void examine_right_matrix(Inquiry *inquiry)
{
    const Corners corners = run_vertex_shader(inquiry, NULL, OF_THE_COURSE);
    say(inquiry, "The pushed matrix is right.");
    if (examine_matrix_use(inquiry) || examine_own_corners(inquiry) ||
        examine_colors(inquiry, &corners, IN_ORDER))
        return;
    if (run_fragment_shader(inquiry, &(Interface){.sizes = {4}}, NULL).ending != RETURNED) {
        say(inquiry, "The checker cannot follow the fragment shader, so it cannot tell which "
                     "shader is at fault.");
        inquiry->should =
            "Have the shaders apply the matrix to each corner, and pass its colour on.";
    } else if (!all_returned(&corners)) {
        say(inquiry, "So is the fragment shader, which leaves the vertex shader.");
        inquiry->should = APPLY_ONCE;
        show(inquiry, glsl_only_use(&inquiry->vertex, POSITION, corners.of[0].last.outer),
             POSITION " is written here");
    } else if (matrix_use(inquiry) == APPLIED) {
        say(inquiry,
            "So are the shaders, which leaves the corners and colours in the vertex buffer.");
        inquiry->should = "Draw the lessons' red, green and blue corners.";
    } else {
        say(inquiry, "The vertex shader does not give that matrix times each corner.");
        inquiry->should = APPLY_ONCE;
        const Outcome first = corners.of[0];
        show_step(inquiry, &inquiry->vertex, first.read_push, "the matrix is read here");
        show_origin(inquiry, &inquiry->vertex, &first.position.of[0], POSITION);
    }
}

// A shader that leaves the matrix out is wrong whatever is pushed. One that transposes it may be
// given a matrix to suit.
static void examine_doubtful_matrix(Inquiry *inquiry)
{
    Matrix matrix;
    if (!pushed_matrix(inquiry, &matrix)) {
        if (inquiry->drawing->pushed.call.depth == 0 && matrix_use(inquiry) == UNUSED)
            examine_matrix_use(inquiry);
        return;
    }
    const MatrixUse use = matrix_use(inquiry);
    if (use == UNUSED) {
        examine_matrix_use(inquiry);
    } else if (use == TRANSPOSED) {
        show_found_places(inquiry);
        examine_matrix_use(inquiry);
        say(inquiry, "The case would fail without that too.");
        inquiry->should = NULL;
    } else if (use == APPLIED && !examine_matrix(inquiry, &matrix)) {
        const double across = hypotf(matrix.at[0][0], matrix.at[1][0]);
        const double down = hypotf(matrix.at[0][1], matrix.at[1][1]);
        say(inquiry,
            "The vertex shader applies the pushed matrix, and that projects as it should. What is "
            "wrong is its angle, which ended at %.0f degrees.",
            round(atan2(matrix.at[0][1] / down, matrix.at[0][0] / across) * 180 / M_PI) + 0.0);
        show_found_places(inquiry);
    }
}

static void examine_frame(Inquiry *inquiry, Suspect what)
{
    switch (what) {
    case SUSPECT_NOTHING: examine_encoding(inquiry); break;
    case SUSPECT_PICTURE: examine_picture(inquiry); break;
    case SUSPECT_WINDING: examine_winding(inquiry); break;
    case SUSPECT_PIXEL: examine_pixel(inquiry); break;
    case SUSPECT_W: examine_w(inquiry); break;
    case SUSPECT_OWN_CORNERS: {
        const Outcome first = run_vertex_shader(inquiry, &identity, AS_FETCHED).of[0];
        if (first.ending == RETURNED) {
            say(inquiry, "So " POSITION " depends on something other than those.");
            show_origin(inquiry, &inquiry->vertex, &first.position.of[0], POSITION);
        }
        break;
    }
    case SUSPECT_INPUTS: examine_inputs(inquiry); break;
    case SUSPECT_MATRIX: examine_doubtful_matrix(inquiry); break;
    case SUSPECT_MATRIX_USE: examine_right_matrix(inquiry); break;
    }
}

// Validation's names for these rules differ between its versions, but these words do not.
static bool is_about_pushing(const char *message)
{
    return strcasestr(message, "push constant") || strcasestr(message, "push-constant") ||
           strstr(message, "PushConstant");
}

static void examine_pipeline(Inquiry *inquiry, const char *message)
{
    const char *location = strcasestr(message, "location");
    if (is_about_pushing(message)) {
        examine_push_range(inquiry, &inquiry->run->seen->shaders);
    } else if (location &&
               (strcasestr(message, "attribute") || strstr(message, "Vertex shader consumes"))) {
        location += strcspn(location, "0123456789");
        if (*location && strcasestr(message, "shader"))
            examine_vertex_input(inquiry, (uint32_t)strtoul(location, NULL, 10));
    } else if (location) {
        examine_stages(inquiry);
    }
}

static void conclude(const Inquiry *inquiry, bool has_lines)
{
    Verdict *verdict = &inquiry->run->verdict;
    const char *last = verdict->message + strlen(verdict->message) - (verdict->message[0] != '\0');
    FREED char *message =
        text_format("%s%s %s", verdict->message, strchr(".?", *last) ? "" : ".", inquiry->text);
    TEXT_STORE(verdict->message, message);
    if (inquiry->should)
        TEXT_STORE(verdict->finding.should, inquiry->should);
    verdict->places.count = inquiry->places.count;
    memcpy(verdict->places.list, inquiry->places.list, sizeof inquiry->places.list);
    if (!verdict->has_finding) {
        verdict->finding.pointer_count = inquiry->calls.pointer_count;
        memcpy(verdict->finding.pointers, inquiry->calls.pointers, sizeof inquiry->calls.pointers);
    }
    if (inquiry->lacks_place && !has_lines)
        TEXT_STORE(
            verdict->places.why_none,
            "no line, since the shader's SPIR-V has no debug information. Compile it with -g.");
}

static bool is_at_call(const Finding *finding, const char *call)
{
    return finding->pointer_count > 0 &&
           strncmp(finding->pointers[0].stack.call, call, CALL_NAME_SIZE) == 0;
}

void shaders_explain(Run *run)
{
    const Verdict *verdict = &run->verdict;
    const Finding *finding = &verdict->finding;
    const Suspect what =
        strcmp(suspected.message, verdict->message) == 0 ? suspected.what : SUSPECT_NOTHING;
    const bool at_pipeline = is_at_call(finding, "vkCreateGraphicsPipelines");
    const bool is_unpushed = is_at_call(finding, "vkCmdDraw") && is_about_pushing(finding->text) &&
                             calls_of(run->seen, "vkCmdPushConstants") == 0;
    const bool is_invalid = (at_pipeline || is_unpushed) && finding->kind == FOUND_VALIDATION_ERROR;
    const bool looks_different = at_pipeline && finding->kind == FOUND_WRONG_RESULT &&
                                 !finding->pointers[0].field[0] &&
                                 run->driver.formats == FORMATS_UNORM;
    if (what == SUSPECT_NOTHING && !is_invalid && !looks_different)
        return;

    CLOSED Inquiry inquiry =
        is_invalid ? inquiry_open(run, &run->seen->shaders) : inquiry_of_frame(run);
    bool has_lines = glsl_add_lines(&inquiry.vertex, MODEL_VERTEX, run);
    has_lines &= glsl_add_lines(&inquiry.fragment, MODEL_FRAGMENT, run);
    if (is_invalid && is_unpushed)
        examine_nothing_pushed(&inquiry);
    else if (is_invalid)
        examine_pipeline(&inquiry, finding->text);
    else
        examine_frame(&inquiry, what);
    if (inquiry.text)
        conclude(&inquiry, has_lines);
}
