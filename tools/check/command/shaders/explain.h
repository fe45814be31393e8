// What the shaders have to do with a failure.
#pragma once

#include "../pictures/pose.h"

typedef enum {
    SUSPECT_NOTHING,
    SUSPECT_PICTURE, // it is wrong, and no state explains it
    SUSPECT_WINDING,
    SUSPECT_PIXEL,       // a shader spoils it in a way that the picture does not show
    SUSPECT_W,           // it moves the corners
    SUSPECT_OWN_CORNERS, // in place of the vertex buffer's
    SUSPECT_INPUTS,      // the vertex shader uses another value for one of them
    SUSPECT_MATRIX,      // the triangle has the wrong shape, place or angle
    SUSPECT_MATRIX_USE,  // the same, though the case passes by the pushed matrix alone
} Suspect;

// Says where shaders_explain should look, for the failure that the run has just had.
void shaders_suspect(const Run *run, Suspect what);

// For a failure that has been located: adds what the shaders have to do with it, if anything.
void shaders_explain(Run *run);

// For the cases, of the latest frame. Each is false where the checker cannot tell.
bool shaders_spoil_pixel(Run *run);  // by its alpha, or the order of its channels
bool shaders_move_corners(Run *run); // by their w
bool shaders_index_out_of_range(Run *run);
bool shaders_misuse_inputs(Run *run);
bool shaders_hide_background(Run *run); // where a Shape takes it from

// A matrix is pushed, and they are not known to draw `pose_by_matrix`.
bool shaders_may_depart_from_matrix(Run *run);

// Where the pushed matrix puts the course's triangle.
Pose pose_by_matrix(const Run *run);
