#include "examine.h"

#include <string.h>

#define COLOR_LOCATION 0 // between the lessons' stages
#define ATTRIBUTES 2     // of the lessons' vertices
#define NEEDS_THEM "this draw needs them"

const char *name_at(const Spirv *spirv, uint32_t storage, uint32_t location)
{
    const char *name =
        spirv_name(spirv, spirv_variable(spirv, storage, DECORATION_LOCATION, location), NONE);
    return *name ? name : "its variable";
}

typedef struct {
    const Spirv *spirv;
    uint32_t variable, location, type;
} Declared;

static Declared declared(const Spirv *spirv, uint32_t variable)
{
    return (Declared){spirv, variable, spirv_decoration(spirv, variable, NONE, DECORATION_LOCATION),
                      spirv_variable_type(spirv, variable)};
}

static const char *name_of(const Declared *one)
{
    return spirv_name(one->spirv, one->variable, NONE);
}

static bool is_as_in_lessons(const Declared *one)
{
    FREED char *type = type_name(one->spirv, one->type);
    return one->location == COLOR_LOCATION && strcmp(type, "vec3") == 0;
}

// The output that an input was meant to meet: that of its name, or the only one.
static uint32_t partner_of(const Spirv *vertex, const char *name)
{
    uint32_t only = 0, count = 0;
    for (uint32_t location = 0; location < 4 * MAX_LOCATIONS; location++) {
        const uint32_t output =
            spirv_variable(vertex, STORAGE_OUTPUT, DECORATION_LOCATION, location);
        if (output && *name && strcmp(spirv_name(vertex, output, NONE), name) == 0)
            return output;
        only = output ? output : only;
        count += output != 0;
    }
    return count == 1 ? only : 0;
}

static bool examine_input(Inquiry *inquiry, const Declared *input)
{
    const Spirv *vertex = &inquiry->vertex;
    const uint32_t there =
        spirv_variable(vertex, STORAGE_OUTPUT, DECORATION_LOCATION, input->location);
    const Declared output = declared(vertex, there ? there : partner_of(vertex, name_of(input)));
    FREED char *wanted = type_name(input->spirv, input->type);
    FREED char *given = type_name(vertex, output.type);
    if (there && strcmp(wanted, given) == 0)
        return false;
    say(inquiry, "The fragment shader reads %s %s at location %u,", wanted, name_of(input),
        input->location);
    if (output.variable)
        say(inquiry, "and the vertex shader writes %s %s at location %u.", given, name_of(&output),
            output.location);
    else
        say(inquiry, "and the vertex shader declares no output there.");
    inquiry->should = "Give the vertex shader's out and the fragment shader's in the same location "
                      "and the same type. Their names do not connect them.";
    if (is_as_in_lessons(input))
        show_declaration(inquiry, vertex, name_of(&output));
    show_declaration(inquiry, input->spirv, name_of(input));
    show_declaration(inquiry, vertex, name_of(&output));
    show_found_places(inquiry);
    return true;
}

bool examine_stages(Inquiry *inquiry)
{
    const Spirv *fragment = &inquiry->fragment;
    for (uint32_t location = 0; inquiry->vertex.words && location < 4 * MAX_LOCATIONS; location++) {
        const Declared input = declared(
            fragment, spirv_variable(fragment, STORAGE_INPUT, DECORATION_LOCATION, location));
        if (input.variable && examine_input(inquiry, &input))
            return true;
    }
    return false;
}

bool examine_vertex_input(Inquiry *inquiry, uint32_t location)
{
    const Spirv *vertex = &inquiry->vertex;
    const Declared input =
        declared(vertex, spirv_variable(vertex, STORAGE_INPUT, DECORATION_LOCATION, location));
    if (!input.variable)
        return false;
    FREED char *type = type_name(vertex, input.type);
    say(inquiry, "The vertex shader reads %s %s at location %u.", type, name_of(&input), location);
    inquiry->should = "Give each in of the vertex shader an attribute with its location, and with "
                      "a format of its kind of number.";
    if (location >= ATTRIBUTES || inquiry->run->settings->stage < 11 ||
        opcode_of(type_scalar(vertex, input.type)) != OP_TYPE_FLOAT)
        show_declaration(inquiry, vertex, name_of(&input));
    show_found_places(inquiry);
    show_declaration(inquiry, vertex, name_of(&input));
    return true;
}

typedef struct {
    uint32_t type, start, end;
    bool is_one_mat4; // as in the lessons
} Block;

static Block block_of(const Spirv *spirv)
{
    Block block = {
        .type = spirv_variable_type(spirv, spirv_variable(spirv, STORAGE_PUSH_CONSTANT, NONE, 0))};
    block.start = spirv_decoration(spirv, block.type, 0, DECORATION_OFFSET);
    block.end = block_walk(spirv, block.type, NULL, NULL);
    block.is_one_mat4 = block.start == 0 && block.end == sizeof(Matrix);
    return block;
}

// With the first member that is not the lessons' matrix, if there is one.
static void show_block(Inquiry *inquiry, const Spirv *spirv, const Block *block)
{
    const uint32_t count = type_part_count(spirv, block->type);
    const bool has_more = count > 1 && type_size(spirv, type_part(spirv, block->type, 0)) == 16;
    show_declaration(inquiry, spirv, spirv_name(spirv, block->type, has_more ? 1 : 0));
}

static void say_members(Inquiry *inquiry, const Spirv *spirv, const Block *block)
{
    FREED char *list = NULL;
    bool is_padded = false;
    for (uint32_t i = 0; i < type_part_count(spirv, block->type) && i < 4; i++) {
        FREED char *type = type_name(spirv, type_part(spirv, block->type, i));
        text_append(&list, "%s%s %s at offset %u", i > 0 ? ", " : "", type,
                    spirv_name(spirv, block->type, i),
                    spirv_decoration(spirv, block->type, i, DECORATION_OFFSET));
        is_padded |= strcmp(type, "mat3") == 0;
    }
    say(inquiry, "Its block has %s.%s", list ? list : "nothing",
        is_padded ? " Each column of a mat3 takes 16 bytes, and not 12." : "");
}

static bool examine_range(Inquiry *inquiry, const Shaders *shaders, const Spirv *spirv,
                          const ShaderStage *stage)
{
    const Block block = block_of(spirv);
    if (block.end == 0 || (block.start >= stage->range_start && block.end <= stage->range_end))
        return false;
    say(inquiry, "The %s shader reads %u bytes of push constants from offset %u,",
        spirv == &inquiry->vertex ? "vertex" : "fragment", block.end - block.start, block.start);
    if (stage->range_end > 0)
        say(inquiry, "and the layout gives it %u from offset %u.",
            stage->range_end - stage->range_start, stage->range_start);
    else
        say(inquiry, "and the layout gives that stage none.");
    say_members(inquiry, spirv, &block);
    inquiry->should = "Make the layout's VkPushConstantRange name the shader's stage and cover its "
                      "whole block.";
    if (!block.is_one_mat4 || spirv != &inquiry->vertex)
        show_block(inquiry, spirv, &block);
    show_call(inquiry, &shaders->made_layout, "the layout is made here",
              !shaders->has_ranges    ? "VkPipelineLayoutCreateInfo.pushConstantRangeCount"
              : stage->range_end == 0 ? "VkPushConstantRange.stageFlags"
              : stage->range_start > block.start ? "VkPushConstantRange.offset"
                                                 : "VkPushConstantRange.size");
    show_block(inquiry, spirv, &block);
    show_found_places(inquiry);
    return true;
}

bool examine_push_range(Inquiry *inquiry, const Shaders *shaders)
{
    return examine_range(inquiry, shaders, &inquiry->vertex, &shaders->vertex) ||
           examine_range(inquiry, shaders, &inquiry->fragment, &shaders->fragment);
}

bool examine_pushed(Inquiry *inquiry, const Spirv *spirv, const Outcome *outcome)
{
    if (!outcome->read_unpushed.inner)
        return false;
    const Pushed *pushed = &inquiry->drawing->pushed;
    const Block block = block_of(spirv);
    uint32_t count = 0, first = 0;
    for (uint32_t i = 0; i < MAX_PUSHED; i++)
        if (pushed->is_set[i] && count++ == 0)
            first = i;
    say(inquiry, "The shader reads %u bytes of push constants, and %u were pushed%s.",
        block.end - block.start, count, count == 0 ? " before the draw" : "");
    if (count > 0 && first != block.start)
        say(inquiry, "They start at offset %u.", first);
    say_members(inquiry, spirv, &block);
    inquiry->should = "Push all the bytes of the shader's block, laid out as GLSL has them.";
    if (first == 0 && count == sizeof(Matrix))
        show_block(inquiry, spirv, &block);
    if (count > 0)
        show_call(inquiry, &pushed->call, "they are pushed here", NULL);
    else
        show_call(inquiry, &inquiry->drawing->drew, NEEDS_THEM, NULL);
    show_block(inquiry, spirv, &block);
    return true;
}

void examine_nothing_pushed(Inquiry *inquiry)
{
    const Block block = block_of(&inquiry->vertex);
    if (block.end == 0)
        return;
    say(inquiry, "The vertex shader reads %u bytes of them.", block.end - block.start);
    inquiry->should =
        "Record vkCmdPushConstants for the shader's stage in each frame, before the draw.";
    show_call(inquiry, &inquiry->run->verdict.finding.pointers[0].stack, NEEDS_THEM, NULL);
    show_block(inquiry, &inquiry->vertex, &block);
}
