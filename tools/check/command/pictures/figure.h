// Comparing a presented frame with the triangles that it should show.
#pragma once

#include "../run/run.h"

// The red, the green and the blue corner, in pixels.
typedef struct {
    double x[3], y[3];
} Triangle;

// Where the course's triangle lands if clip space is stretched over a rectangle of this size in the
// middle of the image.
Triangle triangle_centred(VkExtent2D image, double width, double height);

// Clockwise, about the middle of the image.
Triangle triangle_turned(VkExtent2D image, Triangle triangle, double degrees);

// Fails unless the latest frame is these triangles, each over the one before, on an even
// background. Their edges may be `margin` pixels off. `what` names them.
void expect_figure(Run *run, const Triangle *triangles, int count, double margin, const char *what);

// Every pixel of one of the first frames, for what is too thin for the samples of a Picture.
typedef struct {
    VkExtent2D extent;
    uint8_t *rgb;
} Frame;

// The run must have had `capture` set before its first present. The caller frees `rgb`.
Frame frame_captured(const Run *run);

// NULL if it is the three edges of that triangle, in its colours, and nothing else; else what it
// is.
const char *frame_unlike_outline(const Frame *frame, const Triangle *triangle);
