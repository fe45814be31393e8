#include "examine.h"

#include <math.h>
#include <stdio.h>

#define LEAST_AREA 1e-6 // in clip space, of which the window is 4
#define SMALL_AREA 0.03
#define TOP_LEFT (-0.985) // where a picture's background is sampled
#define NO_COMPONENT 4
#define W_OF_ONE "Give " POSITION " a w of 1: x, y and z are divided by it."

enum { X, Y, Z, W };

typedef struct {
    char text[300]; // "" if there is none
    const char *should;
    int corner, component;
} Flaw;

// Divided by w, if that can be done.
static void places_of(const Corners *corners, Vector places[CORNERS])
{
    for (int i = 0; i < CORNERS; i++) {
        places[i] = corners->of[i].position;
        for (int j = X; j < W && places[i].of[W].value > 0; j++)
            places[i].of[j].value /= places[i].of[W].value;
    }
}

// Positive if they run clockwise, since y grows downwards.
static double area_of(const Vector *a, const Vector *b, const Vector *c)
{
    return ((b->of[X].value - a->of[X].value) * (c->of[Y].value - a->of[Y].value) -
            (b->of[Y].value - a->of[Y].value) * (c->of[X].value - a->of[X].value)) /
           2;
}

static bool covers(const Vector at[CORNERS], double x, double y)
{
    const Vector point = {{{.value = x}, {.value = y}}};
    bool inside = true;
    for (int i = 0; i < CORNERS; i++)
        inside &=
            area_of(&at[i], &at[(i + 1) % CORNERS], &point) / area_of(at, at + 1, at + 2) >= 0;
    return inside;
}

bool covers_top_left(const Corners *corners)
{
    Vector at[CORNERS];
    places_of(corners, at);
    return all_returned(corners) && covers(at, TOP_LEFT, TOP_LEFT);
}

#define FLAW(flaw, advice, ...)                                                                    \
    ((flaw).should = (advice), snprintf((flaw).text, sizeof(flaw).text, __VA_ARGS__), (flaw))

static Flaw flaw_of_corner(const Vector *place, int corner)
{
    Flaw flaw = {.corner = corner, .component = W};
    const double z = place->of[Z].value, w = place->of[W].value;
    if (w <= 0)
        return FLAW(flaw, W_OF_ONE,
                    "w is %.3g at corner %d, and only a point with a w above 0 is drawn", w + 0.0,
                    corner);
    for (flaw.component = X; flaw.component <= W; flaw.component++)
        if (!isfinite(place->of[flaw.component].value))
            return FLAW(flaw, "Look for a division by 0.", "%c is not a finite number at corner %d",
                        "xyzw"[flaw.component], corner);
    flaw.component = Z;
    if (z < 0 || z > 1)
        return FLAW(flaw,
                    "Keep z from 0 to 1. Vulkan cuts off the rest, though OpenGL draws from -1.",
                    "corner %d is at z = %.3g, outside 0 to 1", corner, z);
    return flaw;
}

static Flaw flaw_of(const Corners *corners, Severity severity)
{
    Vector at[CORNERS];
    places_of(corners, at);
    bool is_cut = false, has_w = false;
    for (int i = 0; i < CORNERS; i++) {
        const Flaw flaw = flaw_of_corner(&at[i], i);
        if (flaw.text[0])
            return flaw;
        is_cut |= fabs(at[i].of[X].value) > 1 || fabs(at[i].of[Y].value) > 1;
        has_w |= at[i].of[W].value != 1;
    }

    const double area = area_of(&at[0], &at[1], &at[2]);
    bool coincide = false;
    for (int i = 0; i < CORNERS; i++) {
        const Vector *next = &at[(i + 1) % CORNERS];
        coincide |=
            at[i].of[X].value == next->of[X].value && at[i].of[Y].value == next->of[Y].value;
    }
    Flaw flaw = {.component = NO_COMPONENT};
    FREED char *list = vectors_text(at, 2);
    if (fabs(area) < LEAST_AREA)
        return FLAW(flaw, "Give each vertex its own corner, with both its x and its y.",
                    "the corners are at %s. They %s, so the triangle has no area", list,
                    coincide ? "coincide" : "lie on one line");
    const char *complaint = !covers(at, 0, 0)         ? "misses the middle of the window"
                            : severity == HIDDEN      ? NULL
                            : fabs(area) < SMALL_AREA ? "is too small to be made out"
                            : is_cut                  ? "reaches outside the window"
                                                      : NULL;
    flaw.component = has_w ? W : NO_COMPONENT;
    if (complaint)
        return FLAW(flaw, "Put the corners around (0, 0), with a w of 1. The window spans -1 to 1.",
                    "the corners are at %s%s, so the triangle %s", list,
                    has_w ? " once they are divided by w" : "", complaint);
    return flaw;
}

bool is_flawed(const Corners *corners, Severity severity)
{
    return flaw_of(corners, severity).text[0] != '\0';
}

// As the shader has them before it applies a matrix, so that each number keeps its origin.
static Corners own_corners(const Inquiry *inquiry)
{
    Matrix matrix;
    return run_vertex_shader(inquiry, pushed_matrix(inquiry, &matrix) ? &identity : NULL,
                             AS_FETCHED);
}

static void show_position(Inquiry *inquiry)
{
    Vector places[CORNERS];
    const Corners own = own_corners(inquiry);
    places_of(&own, places);
    if (all_returned(&own))
        show_origins(inquiry, places, 2, POSITION);
}

bool examine_positions(Inquiry *inquiry, const Corners *corners, Severity severity)
{
    const Flaw flaw = flaw_of(corners, severity);
    if (!flaw.text[0])
        return false;
    say(inquiry, "In what the vertex shader gives, %s.", flaw.text);
    inquiry->should = flaw.should;
    const Corners own = own_corners(inquiry);
    if (flaw.component == NO_COMPONENT)
        show_position(inquiry);
    else
        show_origin(inquiry, &inquiry->vertex, &own.of[flaw.corner].position.of[flaw.component],
                    POSITION);
    return true;
}

// Other corners are the student's choice, and so is a w that x and y make up for.
bool examine_w(Inquiry *inquiry)
{
    const Corners corners = run_vertex_shader(inquiry, NULL, AS_FETCHED);
    const Corners wanted = corners_through(&identity);
    Corners undivided = corners;
    const Outcome *furthest = corners.of;
    for (int i = 0; i < CORNERS; i++) {
        undivided.of[i].position.of[W].value = 1;
        if (fabs(corners.of[i].position.of[W].value - 1) > fabs(furthest->position.of[W].value - 1))
            furthest = &corners.of[i];
    }
    if (!is_at(&undivided, &wanted) || is_at(&corners, &wanted))
        return false;
    Vector at[CORNERS];
    places_of(&corners, at);
    FREED char *list = vectors_text(at, 2);
    say(inquiry, "The vertex shader gives corner %d a w of %.3g, so the corners end up at %s.",
        (int)(furthest - corners.of), furthest->position.of[W].value, list);
    inquiry->should = W_OF_ONE;
    show_origin(inquiry, &inquiry->vertex, &furthest->position.of[W], POSITION);
    return true;
}

bool examine_own_corners(Inquiry *inquiry)
{
    const Corners own = run_vertex_shader(inquiry, &identity, OF_THE_COURSE);
    const Corners wanted = corners_through(&identity);
    if (!all_returned(&own) || is_at(&own, &wanted))
        return false;
    Vector here[CORNERS], there[CORNERS];
    places_of(&own, here);
    places_of(&wanted, there);
    FREED char *given = vectors_text(here, 2);
    FREED char *due = vectors_text(there, 2);
    say(inquiry,
        "With a matrix that changes nothing, the vertex shader puts the corners at %s, "
        "and not at %s.",
        given, due);
    inquiry->should = "Set " POSITION " to the matrix times the corner, with a z of 0 and a w of "
                      "1, and change it no further.";
    if (here[0].of[W].value != 1)
        show_origin(inquiry, &inquiry->vertex, &here[0].of[W], POSITION);
    show_origins(inquiry, here, 2, POSITION);
    return true;
}

static bool runs_clockwise(const Corners *corners)
{
    Vector at[CORNERS];
    places_of(corners, at);
    return area_of(&at[0], &at[1], &at[2]) > 0;
}

// Each of the corners, the matrix, the viewport and the pipeline can turn the triangle over.
void examine_winding(Inquiry *inquiry)
{
    const Drawing *drawing = inquiry->drawing;
    const PipelineState *state = &drawing->pipeline;
    const bool is_fetched = inquiry->run->seen->vertices.bound;
    const bool flipped = (state->dynamic_viewport ? drawing->viewport : state->viewport).height < 0;
    const Corners corners = run_vertex_shader(inquiry, NULL, AS_FETCHED);
    const Corners own = own_corners(inquiry);
    if (!all_returned(&corners) || !all_returned(&own)) {
        say(inquiry, "The checker cannot tell which way the corners run, which counts too.");
        show_found_places(inquiry);
        return;
    }

    Vector at[CORNERS];
    places_of(&corners, at);
    FREED char *list = vectors_text(at, 2);
    say(inquiry, "The corners are at %s. With y growing %s, they run %s, and that side is culled.",
        list, flipped ? "upwards, by the viewport's negative height" : "downwards",
        runs_clockwise(&corners) != flipped ? "clockwise" : "anticlockwise");
    inquiry->should = "Make the corners run the way that frontFace names, and cull only the back. "
                      "The lessons' run clockwise.";
    Matrix matrix;
    const Corners on_course = run_vertex_shader(inquiry, NULL, OF_THE_COURSE);
    if (state->front_face != VK_FRONT_FACE_CLOCKWISE || state->cull_mode != VK_CULL_MODE_BACK_BIT) {
        show_found_places(inquiry);
    } else if (flipped) {
        show_call(inquiry, state->dynamic_viewport ? &drawing->set_viewport : &state->made, NULL,
                  "VkViewport.height");
    } else if (runs_clockwise(&own) && pushed_matrix(inquiry, &matrix)) {
        examine_matrix(inquiry, &matrix);
        return;
    } else if (is_fetched && runs_clockwise(&on_course)) {
        say(inquiry, "They are in that order in the vertex buffer.");
        return;
    }
    show_position(inquiry);
    show_found_places(inquiry);
}
