// The ways of examining shaders. One that returns a bool has explained the failure if that is true,
// and has said nothing if it is false. A file uses only what is declared above its own part.
//
// Where two sides disagree, both are shown, and first the one that departs from the lessons.
#pragma once

#include "inquiry.h"

#define POSITION "gl_Position"

// interfaces.c: what a shader declares, against what it is given
bool examine_stages(Inquiry *inquiry);
bool examine_push_range(Inquiry *inquiry, const Shaders *shaders);
bool examine_vertex_input(Inquiry *inquiry, uint32_t location); // that validation objects to
void examine_nothing_pushed(Inquiry *inquiry);                  // as validation finds at the draw
bool examine_pushed(Inquiry *inquiry, const Spirv *spirv, const Outcome *outcome);
const char *name_at(const Spirv *spirv, uint32_t storage, uint32_t location);

// undefined.c: a shader that does not finish, and outputs with no value
bool examine_ending(Inquiry *inquiry, const Spirv *spirv, const Outcome *outcome);
bool examine_output(Inquiry *inquiry, const Spirv *spirv, const Outcome *outcome,
                    const Vector *output, uint32_t size, const char *name);

// colors.c: the colours that the vertex shader passes on, and the fragment shader's pixel
typedef enum { ANY_ORDER, IN_ORDER } Order; // of red, green and blue
bool gives_primaries(const Inquiry *inquiry, const Corners *corners, Order order);
bool examine_colors(Inquiry *inquiry, const Corners *corners, Order order);
bool examine_channels(Inquiry *inquiry);        // that the fragment shader exchanges
bool examine_corner_channels(Inquiry *inquiry); // that the vertex shader does
bool examine_alpha(Inquiry *inquiry);
bool examine_encoding(Inquiry *inquiry);
bool examine_own_colors(Inquiry *inquiry); // that the vertex shader has in place of its input's
bool examine_colors_as_corners(Inquiry *inquiry);

// matrix.c: whether the pushed matrix is right, and whether the shader applies it
Corners corners_through(const Matrix *matrix); // the course's
bool is_at(const Corners *corners, const Corners *wanted);
bool examine_matrix(Inquiry *inquiry, const Matrix *matrix);
typedef enum { NOT_KNOWN, APPLIED, TRANSPOSED, UNUSED } MatrixUse;
MatrixUse matrix_use(const Inquiry *inquiry);
bool examine_matrix_use(Inquiry *inquiry);

// positions.c: where the corners are
typedef enum { HIDDEN, MISPLACED } Severity; // a hidden triangle is misplaced too
bool is_flawed(const Corners *corners, Severity severity);
bool examine_positions(Inquiry *inquiry, const Corners *corners, Severity severity);
bool examine_w(Inquiry *inquiry);           // that moves the course's corners, with no matrix
bool examine_own_corners(Inquiry *inquiry); // that are not the course's
void examine_winding(Inquiry *inquiry);
bool covers_top_left(const Corners *corners);
