// Whether a draw's vertex layout fits the bytes in its buffers. The program's struct is not known,
// so a member is blamed only if changing it, and no other, makes them a red, green and blue
// triangle.
#pragma once

#include "../../shared/finding.h"
#include "../../shared/vertices.h"

typedef enum {
    VERTICES_UNREADABLE,
    VERTICES_SOUND,  // they are such a triangle
    VERTICES_ODD,    // they are not, but a shader may yet make one of them
    VERTICES_FLAWED, // values overlap, or lie outside the buffer
} VerticesState;

// Unless they are sound, `finding` gets some sentences on them, and points to the fault if it can.
VerticesState vertices_examine(const Vertices *vertices, Finding *finding);

// What that attribute gives a shader for one of the three vertices. False if that is not known.
bool vertices_read(const Vertices *vertices, uint32_t index, uint32_t corner, float value[4]);

// Whether one of the three vertices has an attribute that begins with about these two floats.
bool vertices_hold(const Vertices *vertices, double x, double y, double slack);
