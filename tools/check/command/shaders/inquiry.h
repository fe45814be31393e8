// The shaders of a run's latest draw, run again on what they were given; and what is found.
#pragma once

#include "../run/run.h"
#include "interpreter.h"

#define CORNERS 3

typedef struct {
    Run *run;
    const Drawing *drawing;
    Spirv vertex, fragment;

    char *text;         // the explanation, in whole sentences; NULL until there is one
    const char *should; // NULL leaves the case's own advice
    Places places;
    bool lacks_place; // one was to be shown whose line is not known
    Finding calls;    // points to those of the places that are in C
} Inquiry;

#define CLOSED __attribute__((cleanup(inquiry_close)))
Inquiry inquiry_open(Run *run, const Shaders *shaders);
void inquiry_close(Inquiry *inquiry);

// Of the latest frame, with no modules unless that drew one triangle.
Inquiry inquiry_of_frame(Run *run);

// The triangle of the lessons, before any matrix.
extern const double course_corners[CORNERS][2];

typedef struct {
    float at[4][4]; // by column
} Matrix;
extern const Matrix identity;
bool pushed_matrix(const Inquiry *inquiry, Matrix *matrix); // false if none was pushed

typedef struct {
    Outcome of[CORNERS];
} Corners;

typedef enum {
    AS_FETCHED,
    EXCHANGED,     // location 0 for location 1
    ALL_THE_FIRST, // each vertex has the first one's attributes
    OF_THE_COURSE, // its corners at location 0, and its colours at 1
} Attributes;

// With a `matrix` in place of what was pushed, unless that is NULL.
Corners run_vertex_shader(const Inquiry *inquiry, const Matrix *matrix, Attributes attributes);
bool all_returned(const Corners *corners);

// With `constants` in place of the pipeline's, unless that is NULL.
Outcome run_fragment_shader(const Inquiry *inquiry, const Interface *inputs,
                            const ShaderStage *constants);

void say(Inquiry *inquiry, const char *format, ...) PRINTF(2); // one or more sentences

// "(1, 0, 0)". These are to be freed.
char *vector_text(const Vector *vector, uint32_t size);
char *vectors_text(const Vector vectors[CORNERS], uint32_t size);

// Each adds to the places, the first to look at first, unless the line is unknown or already there.
void show(Inquiry *inquiry, Place place, const char *role);
void show_step(Inquiry *inquiry, const Spirv *spirv, Step step, const char *role);
void show_declaration(Inquiry *inquiry, const Spirv *spirv, const char *name);
void show_test(Inquiry *inquiry, const Spirv *spirv, const Outcome *outcome,
               const char *role); // of its specialization constant
void show_call(Inquiry *inquiry, const Stack *call, const char *role, const char *field);
void show_element(Inquiry *inquiry, const Stack *call, const char *field, uint32_t item,
                  uint32_t items);        // as in a Pointer
void show_found_places(Inquiry *inquiry); // those that the verdict has

// Where the value of the output with that name was made, and where it was written.
void show_origin(Inquiry *inquiry, const Spirv *spirv, const Scalar *scalar, const char *name);

// The same for the first `size` numbers of three corners. If they are a constant array's, in its
// order, that comes first.
void show_origins(Inquiry *inquiry, const Vector values[CORNERS], uint32_t size, const char *name);
