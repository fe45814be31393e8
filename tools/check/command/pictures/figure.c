#include "figure.h"

#include "../run/verdict.h"
#include "files.h"
#include "shape.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define SAME_LIGHT 0.1 // the largest difference in a channel, from 0 to 1, before sRGB encoding
#define LINE_REACH 3   // pixels from an edge within which its line must be
#define LINE_MARGIN 10 // and beyond which there must be none
#define POINTS_PER_EDGE 20

Triangle triangle_centred(VkExtent2D image, double width, double height)
{
    const double x = image.width / 2.0, y = image.height / 2.0;
    return (Triangle){{x, x + width / 4, x - width / 4},
                      {y - height / 4, y + height / 4, y + height / 4}};
}

Triangle triangle_turned(VkExtent2D image, Triangle triangle, double degrees)
{
    const double cosine = cos(degrees * M_PI / 180), sine = sin(degrees * M_PI / 180);
    for (int i = 0; i < 3; i++) {
        const double x = triangle.x[i] - image.width / 2.0, y = triangle.y[i] - image.height / 2.0;
        triangle.x[i] = image.width / 2.0 + x * cosine - y * sine;
        triangle.y[i] = image.height / 2.0 + x * sine + y * cosine;
    }
    return triangle;
}

// From the edge that faces this corner; positive on the corner's side.
static double distance_to_edge(const Triangle *triangle, int corner, double x, double y)
{
    const int from = (corner + 1) % 3, to = (corner + 2) % 3;
    const double dx = triangle->x[to] - triangle->x[from], dy = triangle->y[to] - triangle->y[from];
    return (dx * (y - triangle->y[from]) - dy * (x - triangle->x[from])) / hypot(dx, dy);
}

// Negative outside.
static double depth_in(const Triangle *triangle, double x, double y)
{
    return fmin(distance_to_edge(triangle, 0, x, y),
                fmin(distance_to_edge(triangle, 1, x, y), distance_to_edge(triangle, 2, x, y)));
}

static bool has_color_of(const Triangle *triangle, double x, double y, const uint8_t *rgb)
{
    bool has = true;
    for (int i = 0; i < 3; i++) {
        const double share = distance_to_edge(triangle, i, x, y) /
                             distance_to_edge(triangle, i, triangle->x[i], triangle->y[i]);
        has &= fabs(srgb_decoded(rgb[i]) - share) <= SAME_LIGHT;
    }
    return has;
}

void expect_figure(Run *run, const Triangle *triangles, int count, double margin, const char *what)
{
    const Picture picture = picture_latest(run->simulated);
    const Shape shape = picture_shape(&picture);
    for (uint32_t i = 0; i < GRID_WIDTH * GRID_HEIGHT && run_is_open(run); i++) {
        const uint32_t column = i % GRID_WIDTH, row = i / GRID_WIDTH;
        const uint32_t left = (2 * column + 1) * picture.extent.width / GRID_WIDTH / 2;
        const uint32_t top = (2 * row + 1) * picture.extent.height / GRID_HEIGHT / 2;
        const double x = left + 0.5, y = top + 0.5;
        const Triangle *over = NULL;
        for (const Triangle *at = triangles; at < triangles + count; at++)
            over = depth_in(at, x, y) > -margin ? at : over;
        if (over && depth_in(over, x, y) < margin)
            continue;
        const uint8_t *rgb = picture.rgb[row][column];
        const bool is_background = !color_differs(rgb, shape.background);
        EXPECT(run, over ? has_color_of(over, x, y, rgb) : is_background,
               "did not show %s in an image of %ux%u. The pixel at (%u, %u) %s", what,
               picture.extent.width, picture.extent.height, left, top,
               !over           ? "should be the background, as the top left corner is"
               : is_background ? "is the background, where a triangle should be"
                               : "has not the colour that it would have then");
    }
}

Frame frame_captured(const Run *run)
{
    FREED char *path = text_format("%s/" FRAME_FILE, run->harness.folder);
    struct stat status;
    size_t length = 0;
    char *bytes =
        stat(path, &status) == 0 ? file_read(path, (size_t)status.st_size, &length) : NULL;
    VkExtent2D size = {0};
    if (bytes && length >= sizeof size)
        memcpy(&size, bytes, sizeof size);
    if (size.width == 0 || length != sizeof size + (size_t)size.width * size.height * 3)
        give_up("the frame could not be saved in %s. Is the disk full?", run->harness.folder);
    return (Frame){size, memmove(bytes, bytes + sizeof size, length - sizeof size)};
}

static const uint8_t *pixel_at(const Frame *frame, int x, int y)
{
    const bool is_inside =
        x >= 0 && y >= 0 && x < (int)frame->extent.width && y < (int)frame->extent.height;
    return frame->rgb + (is_inside ? 3 * ((size_t)y * frame->extent.width + (size_t)x) : 0);
}

static bool has_line_near(const Frame *frame, const Triangle *triangle, double x, double y)
{
    bool has = false;
    for (int dy = -LINE_REACH; dy <= LINE_REACH; dy++)
        for (int dx = -LINE_REACH; dx <= LINE_REACH; dx++)
            has |= has_color_of(triangle, x, y, pixel_at(frame, (int)x + dx, (int)y + dy));
    return has;
}

const char *frame_unlike_outline(const Frame *frame, const Triangle *triangle)
{
    const int background[] = {frame->rgb[0], frame->rgb[1], frame->rgb[2]};
    bool inside = false, outside = false, anywhere = false;
    for (int y = 0; y < (int)frame->extent.height; y++)
        for (int x = 0; x < (int)frame->extent.width; x++) {
            if (!color_differs(pixel_at(frame, x, y), background))
                continue;
            const double depth = depth_in(triangle, x + 0.5, y + 0.5);
            inside |= depth > LINE_MARGIN;
            outside |= depth < -LINE_MARGIN;
            anywhere = true;
        }
    if (!anywhere)
        return "a blank picture";
    if (outside)
        return "a picture with something outside the triangle's usual place";
    if (inside)
        return "a triangle that is drawn on inside its edges";

    for (int from = 0; from < 3; from++)
        for (int i = 1; i < POINTS_PER_EDGE; i++) {
            const int to = (from + 1) % 3;
            const double part = (double)i / POINTS_PER_EDGE;
            if (!has_line_near(frame, triangle,
                               triangle->x[from] + part * (triangle->x[to] - triangle->x[from]),
                               triangle->y[from] + part * (triangle->y[to] - triangle->y[from])))
                return "an outline with an edge missing, or not in the colours of its corners";
        }
    return NULL;
}
