#include "inquiry.h"

#include "../pictures/wrong_vertices.h"
#include "../report/locate.h"
#include "arithmetic.h"
#include "common.h"
#include "glsl.h"

#include <stdarg.h>

const double course_corners[CORNERS][2] = {{0, -0.5}, {0.5, 0.5}, {-0.5, 0.5}};
const Matrix identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

static Spirv read_module(const Run *run, uint32_t number, uint32_t model)
{
    FREED char *path = text_format("%s/" SPIRV_FILE, run->harness.folder, number);
    return spirv_read(path, model);
}

Inquiry inquiry_open(Run *run, const Shaders *shaders)
{
    Inquiry inquiry = {.run = run, .drawing = &run->seen->drawing};
    if (!shaders->has_more) {
        inquiry.vertex = read_module(run, shaders->vertex.module, MODEL_VERTEX);
        inquiry.fragment = read_module(run, shaders->fragment.module, MODEL_FRAGMENT);
    }
    return inquiry;
}

Inquiry inquiry_of_frame(Run *run)
{
    const Drawing *drawing = &run->seen->drawing;
    const bool is_one = drawing->passes == 1 && drawing->draws == 1 && !drawing->has_other_draws &&
                        drawing->instances == 1 && drawing->vertices == CORNERS;
    return inquiry_open(run, is_one ? &drawing->pipeline.shaders : &(Shaders){.has_more = true});
}

void inquiry_close(Inquiry *inquiry)
{
    spirv_free(&inquiry->vertex);
    spirv_free(&inquiry->fragment);
    free(inquiry->text);
}

bool pushed_matrix(const Inquiry *inquiry, Matrix *matrix)
{
    const Spirv *spirv = &inquiry->vertex;
    const Pushed *pushed = &inquiry->drawing->pushed;
    const uint32_t block =
        spirv_variable_type(spirv, spirv_variable(spirv, STORAGE_PUSH_CONSTANT, NONE, 0));
    const bool starts_with_one =
        opcode_of(spirv_definition(spirv, type_part(spirv, block, 0))) == OP_TYPE_MATRIX &&
        spirv_decoration(spirv, block, 0, DECORATION_OFFSET) == 0;
    memcpy(matrix, pushed->bytes, sizeof *matrix);
    return spirv->words && (starts_with_one || !block) &&
           !memchr(pushed->is_set, false, sizeof *matrix);
}

static Interface fetch(const Vertices *vertices, uint32_t corner, Attributes attributes)
{
    Interface inputs = {0};
    for (uint32_t i = 0; vertices->bound && i < vertices->layout.count && i < MAX_ATTRIBUTES; i++) {
        uint32_t location = vertices->layout.attributes[i].location;
        location ^= attributes == EXCHANGED && location < 2;
        float value[4];
        if (location >= MAX_LOCATIONS ||
            !vertices_read(vertices, i, attributes == ALL_THE_FIRST ? 0 : corner, value))
            continue;
        inputs.sizes[location] = 4;
        for (uint32_t j = 0; j < 4; j++)
            inputs.at[location].of[j].value = value[j];
    }
    return inputs;
}

static Interface course_attributes(uint32_t corner)
{
    Interface inputs = {.sizes = {4, 4}};
    inputs.at[0].of[0].value = course_corners[corner][0];
    inputs.at[0].of[1].value = course_corners[corner][1];
    inputs.at[1].of[corner].value = inputs.at[0].of[3].value = inputs.at[1].of[3].value = 1;
    return inputs;
}

Corners run_vertex_shader(const Inquiry *inquiry, const Matrix *matrix, Attributes attributes)
{
    const Drawing *drawing = inquiry->drawing;
    Given given = {.stage = drawing->pipeline.shaders.vertex, .pushed = drawing->pushed};
    if (matrix)
        memcpy(given.pushed.bytes, matrix, sizeof *matrix);
    Corners corners;
    for (uint32_t i = 0; i < CORNERS; i++) {
        given.vertex_index = drawing->first_vertex + i;
        given.inputs = attributes == OF_THE_COURSE
                           ? course_attributes(i)
                           : fetch(&inquiry->run->seen->vertices, i, attributes);
        corners.of[i] = interpret(&inquiry->vertex, &given);
    }
    return corners;
}

bool all_returned(const Corners *corners)
{
    bool all = true;
    for (uint32_t i = 0; i < CORNERS; i++)
        all &= corners->of[i].ending == RETURNED;
    return all;
}

Outcome run_fragment_shader(const Inquiry *inquiry, const Interface *inputs,
                            const ShaderStage *constants)
{
    const Given given = {.stage =
                             constants ? *constants : inquiry->drawing->pipeline.shaders.fragment,
                         .pushed = inquiry->drawing->pushed,
                         .inputs = *inputs};
    return interpret(&inquiry->fragment, &given);
}

void say(Inquiry *inquiry, const char *format, ...)
{
    char sentence[FINDING_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    text_append(&inquiry->text, "%s%s", inquiry->text ? " " : "", sentence);
}

char *vector_text(const Vector *vector, uint32_t size)
{
    char *text = NULL;
    for (uint32_t i = 0; i < size; i++) // adding 0 takes the sign off -0
        text_append(&text, "%s%.3g", i == 0 ? "(" : ", ", vector->of[i].value + 0.0);
    text_append(&text, ")");
    return text;
}

char *vectors_text(const Vector vectors[CORNERS], uint32_t size)
{
    FREED char *first = vector_text(&vectors[0], size);
    FREED char *second = vector_text(&vectors[1], size);
    FREED char *third = vector_text(&vectors[2], size);
    return text_format("%s, %s and %s", first, second, third);
}

void show(Inquiry *inquiry, Place place, const char *role)
{
    Places *places = &inquiry->places;
    for (const Place *old = places->list; old < places->list + places->count; old++)
        if (old->at.line == place.at.line && strcmp(old->at.file, place.at.file) == 0)
            return;
    inquiry->lacks_place |= place.at.line == 0;
    if (role)
        TEXT_STORE(place.role, role);
    if (place.at.line > 0 && places->count < MAX_PLACES)
        places->list[places->count++] = place;
}

void show_step(Inquiry *inquiry, const Spirv *spirv, Step step, const char *role)
{
    show(inquiry, glsl_place_of(spirv, step.outer), role);
}

void show_declaration(Inquiry *inquiry, const Spirv *spirv, const char *name)
{
    FREED char *role = text_format("%s is declared here", name);
    show(inquiry, glsl_declaration(spirv, name), role);
}

void show_test(Inquiry *inquiry, const Spirv *spirv, const Outcome *outcome, const char *role)
{
    const char *name = spirv_name(spirv, spirv_only_switch(spirv), NONE);
    if (outcome->tested_constant.inner)
        show(inquiry, glsl_only_use(spirv, name, outcome->tested_constant.inner), role);
}

static void show_all(Inquiry *inquiry, const Places *places, const Finding *calls)
{
    for (unsigned i = 0; i < places->count; i++)
        show(inquiry, places->list[i], NULL);
    for (uint32_t i = 0; i < calls->pointer_count && i < MAX_POINTERS; i++)
        if (inquiry->calls.pointer_count < MAX_POINTERS)
            inquiry->calls.pointers[inquiry->calls.pointer_count++] = calls->pointers[i];
}

static void show_pointers(Inquiry *inquiry, const Finding *calls)
{
    Run other = *inquiry->run;
    other.verdict = (Verdict){.finding = *calls};
    locate_failure(&other);
    show_all(inquiry, &other.verdict.places, calls);
}

void show_call(Inquiry *inquiry, const Stack *call, const char *role, const char *field)
{
    Finding calls = {.kind = FOUND_WRONG_RESULT};
    finding_point(&calls, call, role, field);
    show_pointers(inquiry, &calls);
}

void show_element(Inquiry *inquiry, const Stack *call, const char *field, uint32_t item,
                  uint32_t items)
{
    Finding calls = {.kind = FOUND_WRONG_RESULT};
    finding_point(&calls, call, NULL, field);
    calls.pointers[0].item = item;
    calls.pointers[0].items = items;
    show_pointers(inquiry, &calls);
}

void show_found_places(Inquiry *inquiry)
{
    show_all(inquiry, &inquiry->run->verdict.places, &inquiry->run->verdict.finding);
}

void show_origin(Inquiry *inquiry, const Spirv *spirv, const Scalar *scalar, const char *name)
{
    FREED char *role = text_format("%s is written here", name);
    const Place made = glsl_place_of(spirv, scalar->made.outer);
    const Place written = glsl_place_of(spirv, scalar->written.outer);
    show(inquiry, made, made.at.line == written.at.line ? role : "the value is made here");
    show(inquiry, written, role);
    show(inquiry, glsl_place_of(spirv, scalar->made.inner), "it is worked out here");
}

static bool is_table_of(const Spirv *spirv, Instruction array, const Vector values[CORNERS],
                        uint32_t size)
{
    if (opcode_of(array) != OP_CONSTANT_COMPOSITE ||
        opcode_of(spirv_definition(spirv, word_of(array, 1))) != OP_TYPE_ARRAY)
        return false;
    for (uint32_t i = 0; i < CORNERS; i++)
        for (uint32_t j = 0; j < size; j++) {
            const Instruction row = spirv_definition(spirv, word_of(array, 3 + i));
            const Instruction number = spirv_definition(spirv, word_of(row, 3 + j));
            if (opcode_of(number) != OP_CONSTANT ||
                number_of(spirv_definition(spirv, word_of(number, 1)), word_of(number, 3)) !=
                    values[i].of[j].value)
                return false;
        }
    return true;
}

// Of several numbers, the one that was made last has had the most done to it.
void show_origins(Inquiry *inquiry, const Vector values[CORNERS], uint32_t size, const char *name)
{
    const Spirv *spirv = &inquiry->vertex;
    const Scalar *latest = &values[0].of[0];
    for (uint32_t i = 1; i < size; i++)
        if ((uintptr_t)values[0].of[i].made.outer > (uintptr_t)latest->made.outer)
            latest = &values[0].of[i];
    const Place made = glsl_place_of(spirv, latest->made.outer);
    for (Instruction at = spirv->first; at < spirv->end; at += length_of(at))
        if (is_table_of(spirv, at, values, size))
            show(inquiry, glsl_array_on(spirv, &made), "the values are listed here");
    show_origin(inquiry, spirv, latest, name);
}
