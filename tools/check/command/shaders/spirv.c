#include "spirv.h"

#include "common.h"
#include "files.h"

#define MOST_BYTES (4 << 20)
#define MOST_IDS (1 << 18)
#define MOST_SCALARS 4096 // in one type

uint32_t opcode_of(Instruction at)
{
    return at ? *at & 0xFFFF : 0;
}

uint32_t length_of(Instruction at)
{
    return at ? *at >> 16 : 0;
}

uint32_t word_of(Instruction at, uint32_t index)
{
    return at && index < length_of(at) ? at[index] : 0;
}

const char *string_of(Instruction at, uint32_t index)
{
    const bool ends =
        at && index < length_of(at) && memchr(at + index, 0, (length_of(at) - index) * sizeof *at);
    return ends ? (const char *)(at + index) : "";
}

Instruction spirv_definition(const Spirv *spirv, uint32_t id)
{
    return id < spirv->bound ? spirv->definitions[id] : NULL;
}

uint32_t type_size(const Spirv *spirv, uint32_t type)
{
    return type < spirv->bound ? spirv->sizes[type] : 0;
}

static uint32_t count_parts(const Spirv *spirv, Instruction type)
{
    const Instruction length = spirv_definition(spirv, word_of(type, 3));
    switch (opcode_of(type)) {
    case OP_TYPE_VECTOR:
    case OP_TYPE_MATRIX: return word_of(type, 3);
    case OP_TYPE_ARRAY: return opcode_of(length) == OP_CONSTANT ? word_of(length, 3) : 0;
    case OP_TYPE_STRUCT: return length_of(type) - 2;
    default: return 0;
    }
}

uint32_t type_part_count(const Spirv *spirv, uint32_t type)
{
    return type_size(spirv, type) > 0 ? count_parts(spirv, spirv_definition(spirv, type)) : 0;
}

uint32_t type_part(const Spirv *spirv, uint32_t type, uint32_t index)
{
    const Instruction at = spirv_definition(spirv, type);
    return word_of(at, opcode_of(at) == OP_TYPE_STRUCT ? 2 + index : 2);
}

uint32_t type_part_start(const Spirv *spirv, uint32_t type, uint32_t index)
{
    uint32_t start = 0;
    for (uint32_t i = 0; i < index; i++)
        start += type_size(spirv, type_part(spirv, type, i));
    return start;
}

Instruction type_scalar(const Spirv *spirv, uint32_t type)
{
    while (type_part_count(spirv, type) > 0)
        type = type_part(spirv, type, 0);
    return spirv_definition(spirv, type);
}

// A type has a size only if its parts had one before it. So no such type contains itself.
static uint32_t measure(const Spirv *spirv, Instruction at)
{
    if (opcode_of(at) == OP_TYPE_BOOL || opcode_of(at) == OP_TYPE_POINTER)
        return 1;
    if (opcode_of(at) == OP_TYPE_INT || opcode_of(at) == OP_TYPE_FLOAT)
        return word_of(at, 2) == 32;
    uint32_t size = 0;
    for (uint32_t i = 0; i < count_parts(spirv, at); i++) {
        const uint32_t part = type_size(spirv, type_part(spirv, word_of(at, 1), i));
        size += part;
        if (part == 0 || size > MOST_SCALARS)
            return 0;
    }
    return size;
}

static bool is_type(Instruction at)
{
    return opcode_of(at) >= OP_TYPE_VOID && opcode_of(at) <= OP_TYPE_POINTER;
}

static uint32_t id_defined(Instruction at)
{
    const uint32_t op = opcode_of(at);
    if (is_type(at) || op == OP_STRING || op == OP_LABEL || op == OP_EXT_INST_IMPORT)
        return word_of(at, 1);
    return (op >= OP_CONSTANT_TRUE && op <= OP_FUNCTION) || op == OP_VARIABLE ? word_of(at, 2) : 0;
}

static bool index_module(Spirv *spirv, uint32_t model)
{
    spirv->definitions = allocate(spirv->bound, sizeof *spirv->definitions);
    spirv->sizes = allocate(spirv->bound, sizeof *spirv->sizes);
    uint32_t entries = 0;
    for (Instruction at = spirv->first; at < spirv->end; at += length_of(at)) {
        if (length_of(at) == 0 || length_of(at) > spirv->end - at)
            return false;
        const uint32_t id = id_defined(at);
        if (id >= spirv->bound || spirv->definitions[id])
            return false;
        if (id > 0)
            spirv->definitions[id] = at;
        if (id > 0 && is_type(at))
            spirv->sizes[id] = measure(spirv, at);
        if (opcode_of(at) == OP_ENTRY_POINT && word_of(at, 1) == model) {
            spirv->entry = word_of(at, 2);
            entries++;
        }
    }
    return entries == 1 && opcode_of(spirv_definition(spirv, spirv->entry)) == OP_FUNCTION;
}

Spirv spirv_read(const char *path, uint32_t model)
{
    size_t bytes = 0;
    Spirv spirv = {.words = (void *)file_read(path, MOST_BYTES, &bytes)};
    if (spirv.words && bytes / 4 > SPIRV_HEADER_WORDS && spirv.words[0] == SPIRV_MAGIC) {
        spirv.first = spirv.words + SPIRV_HEADER_WORDS;
        spirv.end = spirv.words + bytes / 4;
        spirv.bound = spirv.words[3];
    }
    if (spirv.bound == 0 || spirv.bound > MOST_IDS || !index_module(&spirv, model))
        spirv_free(&spirv);
    return spirv;
}

void spirv_free(Spirv *spirv)
{
    free(spirv->words);
    free(spirv->definitions);
    free(spirv->sizes);
    *spirv = (Spirv){0};
}

static Instruction skip_remarks(const Spirv *spirv, Instruction at)
{
    while (at < spirv->end &&
           (opcode_of(at) == OP_SOURCE_EXTENSION || opcode_of(at) == OP_MODULE_PROCESSED))
        at += length_of(at);
    return at;
}

bool spirv_same(const Spirv *a, const Spirv *b)
{
    if (!a->words || !b->words)
        return false;
    Instruction one = a->first, other = b->first;
    while (one < a->end && other < b->end && *one == *other &&
           memcmp(one, other, length_of(one) * sizeof *one) == 0) {
        one = skip_remarks(a, one + length_of(one));
        other = skip_remarks(b, other + length_of(other));
    }
    return one == a->end && other == b->end;
}

const char *spirv_name(const Spirv *spirv, uint32_t id, uint32_t member)
{
    for (Instruction at = spirv->first; at < spirv->end; at += length_of(at)) {
        if (opcode_of(at) == OP_NAME && member == NONE && word_of(at, 1) == id)
            return string_of(at, 2);
        if (opcode_of(at) == OP_MEMBER_NAME && word_of(at, 1) == id && word_of(at, 2) == member)
            return string_of(at, 3);
    }
    return "";
}

uint32_t spirv_decoration(const Spirv *spirv, uint32_t id, uint32_t member, uint32_t decoration)
{
    // They all come before the first type.
    for (Instruction at = spirv->first; at < spirv->end && !is_type(at); at += length_of(at)) {
        if (word_of(at, 1) != id)
            continue;
        if (opcode_of(at) == OP_DECORATE && member == NONE && word_of(at, 2) == decoration)
            return word_of(at, 3);
        if (opcode_of(at) == OP_MEMBER_DECORATE && word_of(at, 2) == member &&
            word_of(at, 3) == decoration)
            return word_of(at, 4);
    }
    return NONE;
}

uint32_t spirv_variable(const Spirv *spirv, uint32_t storage, uint32_t decoration, uint32_t value)
{
    for (Instruction at = spirv->first; at < spirv->end; at += length_of(at)) {
        if (opcode_of(at) == OP_VARIABLE && word_of(at, 3) == storage &&
            (decoration == NONE ||
             spirv_decoration(spirv, word_of(at, 2), NONE, decoration) == value))
            return word_of(at, 2);
    }
    return 0;
}

uint32_t spirv_variable_type(const Spirv *spirv, uint32_t variable)
{
    return word_of(spirv_definition(spirv, word_of(spirv_definition(spirv, variable), 1)), 3);
}

uint32_t spirv_only_switch(const Spirv *spirv)
{
    Instruction found = NULL;
    uint32_t count = 0;
    for (Instruction at = spirv->first; at < spirv->end; at += length_of(at))
        if (opcode_of(at) >= OP_SPEC_CONSTANT_TRUE && opcode_of(at) <= OP_SPEC_CONSTANT) {
            found = at;
            count++;
        }
    return count == 1 && opcode_of(found) != OP_SPEC_CONSTANT ? word_of(found, 2) : 0;
}

char *type_name(const Spirv *spirv, uint32_t type)
{
    const Instruction scalar = type_scalar(spirv, type);
    const char *name = opcode_of(scalar) == OP_TYPE_FLOAT ? "float"
                       : word_of(scalar, 3)               ? "int"
                                                          : "uint";
    const uint32_t count = type_part_count(spirv, type), size = type_size(spirv, type);
    switch (size > 0 ? opcode_of(spirv_definition(spirv, type)) : 0) {
    case OP_TYPE_INT:
    case OP_TYPE_FLOAT: return text_format("%s", name);
    case OP_TYPE_VECTOR: return text_format("%.*svec%u", *name != 'f', name, count);
    case OP_TYPE_MATRIX:
        return count * count == size
                   ? text_format("mat%u", count)
                   : text_format("mat%ux%u", count, type_size(spirv, type_part(spirv, type, 0)));
    case OP_TYPE_ARRAY: return text_format("array of %u", count);
    default: return text_format("value");
    }
}

typedef struct {
    const Spirv *spirv;
    Visit *visit;
    void *context;
} Walk;

// A matrix's layout is given by the struct that it is a `member` of. `step` is a vector's.
static uint32_t walk_type(const Walk *walk, uint32_t type, uint32_t offset, uint32_t step,
                          uint32_t owner, uint32_t member)
{
    const Spirv *spirv = walk->spirv;
    const uint32_t count = type_part_count(spirv, type);
    const uint32_t op = opcode_of(spirv_definition(spirv, type));
    if (count == 0 && walk->visit)
        walk->visit(walk->context, spirv_definition(spirv, type), offset);

    uint32_t end = offset + 4, stride = step, inner_step = 4;
    if (op == OP_TYPE_ARRAY)
        stride = spirv_decoration(spirv, type, NONE, DECORATION_ARRAY_STRIDE);
    if (op == OP_TYPE_MATRIX) {
        const bool by_rows = spirv_decoration(spirv, owner, member, DECORATION_ROW_MAJOR) != NONE;
        const uint32_t apart = spirv_decoration(spirv, owner, member, DECORATION_MATRIX_STRIDE);
        stride = by_rows ? 4 : apart;
        inner_step = by_rows ? apart : 4;
        end = offset + apart * (by_rows ? type_size(spirv, type_part(spirv, type, 0)) : count);
    }
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t part = type_part(spirv, type, i);
        const uint32_t part_end =
            op == OP_TYPE_STRUCT
                ? walk_type(walk, part,
                            offset + spirv_decoration(spirv, type, i, DECORATION_OFFSET), 4, type,
                            i)
                : walk_type(walk, part, offset + i * stride, inner_step, owner, member);
        end = part_end > end ? part_end : end;
    }
    return end;
}

uint32_t block_walk(const Spirv *spirv, uint32_t block, Visit *visit, void *context)
{
    const Walk walk = {spirv, visit, context};
    return type_size(spirv, block) > 0 ? walk_type(&walk, block, 0, 4, 0, 0) : 0;
}
