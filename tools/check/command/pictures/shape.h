// What a presented frame shows.
#pragma once

#include "../../shared/shared.h"

// The part of the picture that differs from its corner.
typedef struct {
    int background[3];
    int mean[3];
    unsigned covered;          // samples
    double centre_x, centre_y; // of its bounding box, from 0 to 1
    double fill;               // the share of that box that it covers: 0.5 at most for a triangle
    bool covers_centre;
    bool has_primary[3];
} Shape;

// By more than a change of format or a rounding explains.
bool color_differs(const uint8_t *rgb, const int *background);
double srgb_decoded(uint8_t encoded); // as light, from 0 to 1

Picture picture_latest(const Simulated *simulated);
Shape picture_shape(const Picture *picture);

bool shape_has_light_corner(const Shape *shape);

// NULL if it is a red, green and blue triangle over the centre of a dark window; else what it is.
const char *shape_unlike_triangle(const Shape *shape);

// Whether `here` is `baseline` with sRGB encoding left out or applied twice. Only the samples in
// which `baseline` and `again` agree count, so the picture may move.
bool picture_is_misencoded(const Picture *here, const Picture *baseline, const Picture *again);
