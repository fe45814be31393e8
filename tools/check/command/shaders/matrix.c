#include "examine.h"

#include "../pictures/shape.h"

#include <math.h>

#define SLACK 0.01

// It moves, turns and stretches, so that no mistake in applying it can go unseen.
static const Matrix probe = {
    {{0.5f, 0.25f, 0, 0}, {-0.75f, 1.5f, 0, 0}, {0, 0, 1, 0}, {0, 0, 0.5f, 1}}};

static Corners transformed(const Matrix *matrix, Corners corners, bool transposed)
{
    for (Outcome *corner = corners.of; corner < corners.of + CORNERS; corner++) {
        const Vector from = corner->position;
        for (int row = 0; row < 4; row++) {
            double sum = 0;
            for (int k = 0; k < 4; k++)
                sum += from.of[k].value * (transposed ? matrix->at[row][k] : matrix->at[k][row]);
            corner->position.of[row].value = sum;
        }
    }
    return corners;
}

Corners corners_through(const Matrix *matrix)
{
    Corners corners = {0};
    for (int i = 0; i < CORNERS; i++) {
        corners.of[i].ending = RETURNED;
        corners.of[i].position.of[0].value = course_corners[i][0];
        corners.of[i].position.of[1].value = course_corners[i][1];
        corners.of[i].position.of[3].value = 1;
    }
    return transformed(matrix, corners, false);
}

// On the screen. Depth does not show.
bool is_at(const Corners *corners, const Corners *wanted)
{
    bool same = all_returned(corners) && all_returned(wanted);
    for (int i = 0; i < CORNERS; i++)
        for (int j = 0; j < 2; j++) {
            const Scalar *a = corners->of[i].position.of, *b = wanted->of[i].position.of;
            same &= fabs(a[j].value / a[3].value - b[j].value / b[3].value) < SLACK;
        }
    return same;
}

MatrixUse matrix_use(const Inquiry *inquiry)
{
    const Corners own = run_vertex_shader(inquiry, &identity, OF_THE_COURSE);
    const Corners moved = run_vertex_shader(inquiry, &probe, OF_THE_COURSE);
    const Corners applied = transformed(&probe, own, false);
    const Corners transposed = transformed(&probe, own, true);
    const Scalar *position = moved.of[0].position.of;
    if (all_returned(&moved) && !((position[0].from | position[1].from) & FROM_PUSH))
        return UNUSED;
    return is_at(&moved, &applied) ? APPLIED : is_at(&moved, &transposed) ? TRANSPOSED : NOT_KNOWN;
}

bool examine_matrix_use(Inquiry *inquiry)
{
    const Spirv *spirv = &inquiry->vertex;
    const MatrixUse use = matrix_use(inquiry);
    const Outcome outcome = run_vertex_shader(inquiry, &probe, OF_THE_COURSE).of[0];
    const Scalar *x = &outcome.position.of[0];
    if (use == TRANSPOSED) {
        const uint32_t block =
            spirv_variable_type(spirv, spirv_variable(spirv, STORAGE_PUSH_CONSTANT, NONE, 0));
        const bool by_rows = spirv_decoration(spirv, block, 0, DECORATION_ROW_MAJOR) != NONE;
        say(inquiry, "The vertex shader applies the matrix's transpose, %s.",
            by_rows ? "since it reads it as row_major" : "as vector * matrix does");
        inquiry->should = "In the vertex shader, multiply matrix * vector, with the matrix as it "
                          "is pushed: column by column.";
        if (by_rows)
            show_declaration(inquiry, spirv, spirv_name(spirv, block, 0));
        show_origin(inquiry, spirv, x, POSITION);
        show_step(inquiry, spirv, outcome.read_push, "the matrix is read here");
    } else if (use == UNUSED) {
        say(inquiry,
            "What the vertex shader writes to " POSITION " does not depend on the matrix.");
        inquiry->should = "In the vertex shader, set " POSITION " to the matrix times the corner.";
        show_step(inquiry, spirv, x->written, POSITION " is written here");
        show_step(inquiry, spirv, outcome.read_push, "the matrix is read here");
    }
    return use == TRANSPOSED || use == UNUSED;
}

static bool is_near(double value, double wanted)
{
    return fabs(value - wanted) <= SLACK + 2 * SLACK * fabs(wanted);
}

// It should be a turn about the middle, and then a scale for each of x and y. Adding 0 takes the
// sign off -0.
bool examine_matrix(Inquiry *inquiry, const Matrix *matrix)
{
    const VkExtent2D size = picture_latest(inquiry->run->simulated).extent;
    const double shorter = fmin(size.width, size.height);
    const double across = shorter / size.width, down = shorter / size.height;
    const float *x = matrix->at[0], *y = matrix->at[1], *middle = matrix->at[3];
    const double scale_x = hypotf(x[0], y[0]), scale_y = hypotf(x[1], y[1]);
    const bool has_scales = is_near(scale_x, across) && is_near(scale_y, down);
    if (!is_near(middle[3], 1) || !is_near(x[3], 0) || !is_near(y[3], 0)) {
        say(inquiry,
            "The pushed matrix's last row is (%.3g, %.3g, %.3g, %.3g), where (0, 0, 0, 1) "
            "would keep w at 1.",
            x[3] + 0.0, y[3] + 0.0, matrix->at[2][3] + 0.0, middle[3] + 0.0);
        inquiry->should = "Push the sixteen floats of an orthographic projection times a turn.";
    } else if (!(middle[2] >= 0 && middle[2] <= 1)) {
        say(inquiry, "The pushed matrix takes z = 0 to %.3g, outside 0 to 1.", middle[2]);
        inquiry->should = "Choose near and far planes with z = 0 between them, in a projection "
                          "whose depth runs from 0 to 1.";
    } else if (!is_near(x[2], 0) || !is_near(y[2], 0)) {
        say(inquiry,
            "The pushed matrix tilts the triangle out of the screen: z changes by %.3g "
            "with x and by %.3g with y.",
            x[2] + 0.0, y[2] + 0.0);
        inquiry->should = "Turn about the z axis.";
    } else if (!is_near(middle[0], 0) || !is_near(middle[1], 0)) {
        say(inquiry, "The pushed matrix takes (0, 0) to (%.3g, %.3g), and not to the middle.",
            middle[0] + 0.0, middle[1] + 0.0);
        inquiry->should = "Make the projection reach as far left as right, and as far up as down.";
    } else if (x[0] * y[1] - x[1] * y[0] < 0) {
        say(inquiry,
            "The pushed matrix mirrors the triangle: it takes (1, 0) to (%.3g, %.3g), and "
            "(0, 1) to (%.3g, %.3g).",
            x[0] + 0.0, x[1] + 0.0, y[0] + 0.0, y[1] + 0.0);
        inquiry->should = "Make the projection keep x growing to the right, and y growing "
                          "downwards as it does in Vulkan's clip space.";
    } else if (!has_scales && is_near(hypotf(x[0], x[1]), across) &&
               is_near(hypotf(y[0], y[1]), down)) {
        say(inquiry, "The pushed matrix scales by %.3g and %.3g first, and turns afterwards.",
            across, down);
        inquiry->should = "Turn first, and project afterwards: the projection goes on the left.";
    } else if (!has_scales) {
        say(inquiry,
            "The pushed matrix scales x by %.3g and y by %.3g, where an image of %ux%u "
            "needs %.3g and %.3g.",
            scale_x, scale_y, size.width, size.height, across, down);
        inquiry->should = "Make the projection from the extent, as floats, so that the shorter "
                          "side spans -1 to 1 and the longer side sees further.";
    } else {
        return false;
    }
    show_call(inquiry, &inquiry->drawing->pushed.call, "the matrix is passed here", NULL);
    return true;
}
