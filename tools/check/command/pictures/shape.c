#include "shape.h"

#include <math.h>
#include <sched.h>
#include <stdlib.h>

#define SAME_COLOR 12 // the largest difference in a channel that still counts as the same
#define SAME_VALUE 3  // the same, where only rounding may differ
#define DARK 110
#define PRIMARY_LEAD 60

Picture picture_latest(const Simulated *simulated)
{
    // A program that died while writing leaves the version odd for good.
    Picture picture;
    for (int tries = 0; tries < 100000; tries++) {
        const unsigned version = simulated->picture_version;
        picture = simulated->picture;
        atomic_thread_fence(memory_order_acquire);
        if (version % 2 == 0 && version == simulated->picture_version)
            break;
        sched_yield();
    }
    return picture;
}

bool color_differs(const uint8_t *rgb, const int *background)
{
    return abs(rgb[0] - background[0]) > SAME_COLOR || abs(rgb[1] - background[1]) > SAME_COLOR ||
           abs(rgb[2] - background[2]) > SAME_COLOR;
}

static void add_sample(Shape *shape, const uint8_t *rgb)
{
    shape->covered++;
    for (int i = 0; i < 3; i++) {
        shape->mean[i] += rgb[i];
        shape->has_primary[i] |=
            rgb[i] > rgb[(i + 1) % 3] + PRIMARY_LEAD && rgb[i] > rgb[(i + 2) % 3] + PRIMARY_LEAD;
    }
}

Shape picture_shape(const Picture *picture)
{
    const uint8_t *corner = picture->rgb[0][0];
    Shape shape = {.background = {corner[0], corner[1], corner[2]}};
    int left = GRID_WIDTH, right = 0, top = GRID_HEIGHT, bottom = 0;
    for (int y = 0; y < GRID_HEIGHT; y++)
        for (int x = 0; x < GRID_WIDTH; x++) {
            if (!color_differs(picture->rgb[y][x], shape.background))
                continue;
            add_sample(&shape, picture->rgb[y][x]);
            left = x < left ? x : left;
            right = x >= right ? x + 1 : right;
            top = y < top ? y : top;
            bottom = y + 1;
        }
    if (shape.covered == 0)
        return shape;

    for (int i = 0; i < 3; i++)
        shape.mean[i] /= (int)shape.covered;
    shape.centre_x = (left + right) / (2.0 * GRID_WIDTH);
    shape.centre_y = (top + bottom) / (2.0 * GRID_HEIGHT);
    shape.fill = shape.covered / (double)((right - left) * (bottom - top));
    shape.covers_centre =
        color_differs(picture->rgb[GRID_HEIGHT / 2][GRID_WIDTH / 2], shape.background);
    return shape;
}

bool shape_has_light_corner(const Shape *shape)
{
    return shape->background[0] > DARK || shape->background[1] > DARK ||
           shape->background[2] > DARK;
}

const char *shape_unlike_triangle(const Shape *shape)
{
    if (shape->covered == 0)
        return "a blank picture";
    if (!shape->covers_centre)
        return "a picture with nothing at its centre";
    if (shape_has_light_corner(shape))
        return "a picture whose top left corner is not dark";
    if (shape->fill < 0.25 || shape->fill > 0.62)
        return "a shape that is not one whole triangle";
    if (!shape->has_primary[0] || !shape->has_primary[1] || !shape->has_primary[2])
        return "a triangle that lacks a red, a green or a blue corner";
    return NULL;
}

double srgb_decoded(uint8_t encoded)
{
    const double value = encoded / 255.0;
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static bool is_decoded(const uint8_t *dark, const uint8_t *light)
{
    bool fits = true;
    for (int i = 0; i < 3; i++)
        fits &= fabs(srgb_decoded(light[i]) * 255 - dark[i]) <= SAME_VALUE;
    return fits;
}

static int distance(const uint8_t *a, const uint8_t *b)
{
    int most = 0;
    for (int i = 0; i < 3; i++)
        most = abs(a[i] - b[i]) > most ? abs(a[i] - b[i]) : most;
    return most;
}

bool picture_is_misencoded(const Picture *here, const Picture *baseline, const Picture *again)
{
    // Black, white and pure colours look the same either way, and so prove nothing.
    int misencoded = 0, unexplained = 0;
    for (int y = 0; y < GRID_HEIGHT; y++)
        for (int x = 0; x < GRID_WIDTH; x++) {
            const uint8_t *now = here->rgb[y][x], *then = baseline->rgb[y][x];
            if (distance(then, again->rgb[y][x]) > 0 || distance(now, then) <= SAME_COLOR)
                continue;
            const bool explained = is_decoded(now, then) || is_decoded(then, now);
            misencoded += explained;
            unexplained += !explained;
        }
    return misencoded >= GRID_WIDTH * GRID_HEIGHT / 50 && misencoded > 4 * unexplained;
}
