// Where the triangle is in a frame, and how it has moved since another.
//
// Lengths are in units: half of the image's shorter side. The middle is (0, 0), and y grows
// downwards, so a positive angle is clockwise.
#pragma once

#include "../run/steps.h"

#define DEGREES_PER_SECOND 60.0 // while it turns

typedef struct {
    double x, y;
} Point;

typedef struct {
    Point corners[3]; // red, green and blue
    Point centre;     // of mass
    double area;
    bool is_cut; // by an edge of the image
} Pose;

typedef struct {
    double degrees; // from -180 to 180
    double scale;
    double stretch; // how many times more it has grown one way than the other
    Point shift;    // of the centre
} Motion;

// Of the latest frame. Fails the run if that shows no red, green and blue triangle.
Pose latest_pose(Run *run);

// Of a triangle with these corners in clip space.
Pose pose_of_corners(const Point clip[3], VkExtent2D image);

Motion motion_between(const Pose *from, const Pose *to);
