#include "picture.h"

#include <sched.h>
#include <stdlib.h>

#define SAME_COLOR 12 // the largest difference in a channel that still counts as the same
#define DARK 110
#define PRIMARY_LEAD 60

Picture picture_latest(const Report *report)
{
    // A program that died while writing leaves the version odd for good.
    Picture picture;
    for (int tries = 0; tries < 100000; tries++) {
        const unsigned version = report->picture_version;
        picture = report->picture;
        atomic_thread_fence(memory_order_acquire);
        if (version % 2 == 0 && version == report->picture_version)
            break;
        sched_yield();
    }
    return picture;
}

static bool differs(const uint8_t *rgb, const int *background)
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
            if (!differs(picture->rgb[y][x], shape.background))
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
    shape.covers_centre = differs(picture->rgb[GRID_HEIGHT / 2][GRID_WIDTH / 2], shape.background);
    return shape;
}

const char *shape_unlike_triangle(const Shape *shape)
{
    if (shape->covered == 0)
        return "a blank picture. Check the winding order and culling, the colour write mask, the "
               "viewport and the draw call";
    if (!shape->covers_centre)
        return "a picture with nothing at its centre";
    if (shape->background[0] > DARK || shape->background[1] > DARK || shape->background[2] > DARK)
        return "a picture whose top left corner is not dark";
    if (shape->fill < 0.25 || shape->fill > 0.62)
        return "a shape that is not one whole triangle";
    if (!shape->has_primary[0] || !shape->has_primary[1] || !shape->has_primary[2])
        return "a triangle that lacks a red, a green or a blue corner";
    return NULL;
}
