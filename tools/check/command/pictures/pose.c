#include "pose.h"

#include <math.h>

#define LEAST_LIGHT 0.5 // of the three channels together, which in the triangle add up to 1
#define LEAST_SAMPLES 30
#define LEAST_VOLUME 0.05 // 1/2 for pure red, green and blue, and 0 if two colours are alike

// Over the triangle's samples. Each colour is taken as shares that add up to 1.
typedef struct {
    int count;
    double color_color[3][3], color_x[3], color_y[3];
    bool at_edge;
} Sums;

static double unit_of(VkExtent2D extent)
{
    return fmin(extent.width, extent.height) / 2;
}

// The middle of the pixel that the driver takes that sample from.
static double place_of(uint32_t sample, uint32_t samples, uint32_t pixels)
{
    const uint32_t pixel = (2 * sample + 1) * pixels / samples / 2;
    return pixel + 0.5 - pixels / 2.0;
}

static void add_sample(Sums *sums, const Picture *picture, uint32_t column, uint32_t row)
{
    const uint8_t *rgb = picture->rgb[row][column];
    const double light[3] = {srgb_decoded(rgb[0]), srgb_decoded(rgb[1]), srgb_decoded(rgb[2])};
    const double all = light[0] + light[1] + light[2];
    if (all < LEAST_LIGHT)
        return;
    const double unit = unit_of(picture->extent);
    const Point at = {place_of(column, GRID_WIDTH, picture->extent.width) / unit,
                      place_of(row, GRID_HEIGHT, picture->extent.height) / unit};
    sums->count++;
    sums->at_edge |= column == 0 || column == GRID_WIDTH - 1 || row == 0 || row == GRID_HEIGHT - 1;
    for (int i = 0; i < 3; i++) {
        sums->color_x[i] += light[i] / all * at.x;
        sums->color_y[i] += light[i] / all * at.y;
        for (int j = 0; j < 3; j++)
            sums->color_color[i][j] += light[i] * light[j] / (all * all);
    }
}

static double determinant(const double *a, const double *b, const double *c)
{
    return a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) +
           a[2] * (b[0] * c[1] - b[1] * c[0]);
}

// Cramer's rule for one unknown. The matrix is symmetric, so its rows are its columns.
static double solve(const Sums *sums, const double *right, int unknown)
{
    const double *rows[3] = {sums->color_color[0], sums->color_color[1], sums->color_color[2]};
    const double whole = determinant(rows[0], rows[1], rows[2]);
    rows[unknown] = right;
    return determinant(rows[0], rows[1], rows[2]) / whole;
}

static bool has_three_colors(const Sums *sums)
{
    const double(*m)[3] = sums->color_color;
    return determinant(m[0], m[1], m[2]) > LEAST_VOLUME * m[0][0] * m[1][1] * m[2][2];
}

// A sample's colour says how near it is to each corner. So least squares finds the corners far more
// closely than the samples are spaced.
Pose latest_pose(Run *run)
{
    const Picture picture = picture_latest(run->simulated);
    Sums sums = {0};
    for (uint32_t row = 0; row < GRID_HEIGHT; row++)
        for (uint32_t column = 0; column < GRID_WIDTH; column++)
            add_sample(&sums, &picture, column, row);
    if (sums.count < LEAST_SAMPLES || !has_three_colors(&sums)) {
        point_failures_at_picture(run);
        verdict_fail(run, "presented %s",
                     sums.count == 0 ? "a blank picture"
                                     : "no red, green and blue triangle that can be measured");
        return (Pose){0};
    }

    const double unit = unit_of(picture.extent);
    Pose pose = {.is_cut = sums.at_edge,
                 .area = sums.count * (picture.extent.width / unit / GRID_WIDTH) *
                         (picture.extent.height / unit / GRID_HEIGHT)};
    for (int i = 0; i < 3; i++) {
        pose.corners[i] = (Point){solve(&sums, sums.color_x, i), solve(&sums, sums.color_y, i)};
        pose.centre.x += pose.corners[i].x / 3;
        pose.centre.y += pose.corners[i].y / 3;
    }
    return pose;
}

static Point side(const Pose *pose, int corner)
{
    return (Point){pose->corners[corner].x - pose->corners[0].x,
                   pose->corners[corner].y - pose->corners[0].y};
}

Pose pose_of_corners(const Point clip[3], VkExtent2D image)
{
    Pose pose = {0};
    for (int i = 0; i < 3; i++) {
        pose.corners[i] = (Point){clip[i].x * image.width / 2 / unit_of(image),
                                  clip[i].y * image.height / 2 / unit_of(image)};
        pose.centre.x += pose.corners[i].x / 3;
        pose.centre.y += pose.corners[i].y / 3;
        pose.is_cut |= !(fabs(clip[i].x) < 1 && fabs(clip[i].y) < 1);
    }
    const Point p = side(&pose, 1), q = side(&pose, 2);
    pose.area = fabs(p.x * q.y - p.y * q.x) / 2;
    return pose;
}

// The matrix that takes one triangle to the other is a turn and scale, plus a part that distorts.
Motion motion_between(const Pose *from, const Pose *to)
{
    const Point p = side(from, 1), q = side(from, 2), r = side(to, 1), s = side(to, 2);
    const double whole = p.x * q.y - p.y * q.x;
    const double xx = (r.x * q.y - s.x * p.y) / whole, xy = (s.x * p.x - r.x * q.x) / whole;
    const double yx = (r.y * q.y - s.y * p.y) / whole, yy = (s.y * p.x - r.y * q.x) / whole;
    const double kept = hypot(xx + yy, yx - xy) / 2, distorted = hypot(xx - yy, yx + xy) / 2;
    return (Motion){.degrees = atan2(yx - xy, xx + yy) * 180 / M_PI,
                    .scale = kept,
                    .stretch = (kept + distorted) / fabs(kept - distorted),
                    .shift = {to->centre.x - from->centre.x, to->centre.y - from->centre.y}};
}
