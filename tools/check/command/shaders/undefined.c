#include "examine.h"

#include "glsl.h"

static const char *stage_of(const Inquiry *inquiry, const Spirv *spirv)
{
    return spirv == &inquiry->vertex ? "vertex" : "fragment";
}

static void show_both(Inquiry *inquiry, const Spirv *spirv, Step step, const char *role)
{
    show(inquiry, glsl_place_of(spirv, step.inner), role);
    show_step(inquiry, spirv, step, "it is called here");
}

bool examine_ending(Inquiry *inquiry, const Spirv *spirv, const Outcome *outcome)
{
    if (examine_pushed(inquiry, spirv, outcome))
        return true;
    if (outcome->ending == DISCARDED) {
        say(inquiry, "The fragment shader discards the pixel.");
        inquiry->should = "Keep every pixel of the triangle.";
    } else if (outcome->ending == OUT_OF_RANGE) {
        say(inquiry, "The %s shader uses the index %.0f, where there are only %u elements.",
            stage_of(inquiry, spirv), outcome->index, outcome->length);
        inquiry->should = "Keep the index inside the array. gl_VertexIndex is 0, 1 and then 2.";
    } else {
        return false;
    }
    show_both(inquiry, spirv, outcome->last, "");
    return true;
}

static void explain_unwritten(Inquiry *inquiry, const Spirv *spirv, const Outcome *outcome,
                              const char *name)
{
    const Place hider = glsl_local_declaration(spirv, name);
    say(inquiry, "The %s shader's output %s is never written%s.", stage_of(inquiry, spirv), name,
        hider.at.line > 0 ? ": a local variable of that name hides it" : "");
    inquiry->should = hider.at.line > 0
                          ? "Assign to the output. A type before its name declares a new variable."
                          : "Assign to each output in main, whichever way its branches go.";
    show(inquiry, hider, "this declares another variable");
    show_test(inquiry, spirv, outcome, "this chose the way through main");
    show(inquiry, glsl_entry_point(spirv), "this returns without writing it");
    show_declaration(inquiry, spirv, name);
}

bool examine_output(Inquiry *inquiry, const Spirv *spirv, const Outcome *outcome,
                    const Vector *output, uint32_t size, const char *name)
{
    const Scalar *undefined = NULL, *written = NULL;
    char letters[5] = "";
    for (uint32_t i = 0, count = 0; i < size; i++) {
        const Scalar *scalar = &output->of[i];
        written = scalar->written.inner ? scalar : written;
        if (scalar->from & FROM_NOTHING) {
            undefined = undefined ? undefined : scalar;
            letters[count++] = (output == &outcome->position ? "xyzw" : "rgba")[i];
        }
    }
    if (!undefined)
        return false;
    if (!written) {
        explain_unwritten(inquiry, spirv, outcome, name);
    } else if (undefined->written.inner) {
        say(inquiry, "The %s shader makes %s.%s from a variable that has been given no value.",
            stage_of(inquiry, spirv), name, letters);
        inquiry->should =
            "Give each variable a value before it is read. An output has none at first.";
        show_origin(inquiry, spirv, undefined, name);
    } else {
        say(inquiry, "The %s shader never writes %s.%s.", stage_of(inquiry, spirv), name, letters);
        inquiry->should = "Write the whole of the output. It has no default value.";
        show_step(inquiry, spirv, written->written, "this writes only the rest");
    }
    return true;
}
