// Reading a SPIR-V module. It comes from the program, so nothing in it is trusted.
#pragma once

#include "opcodes.h"

#include <stdbool.h>
#include <stdint.h>

#define NONE UINT32_MAX

typedef const uint32_t *Instruction;

typedef struct {
    uint32_t *words; // NULL if there is no module
    Instruction first, end;
    uint32_t bound;           // every id is below it
    Instruction *definitions; // by id: of strings, types, constants, variables, functions, labels
    uint32_t *sizes;          // by id: the scalars in a type; 0 for one that is not followed
    uint32_t entry;           // the function
} Spirv;

// No module unless the file holds one, with exactly one entry point of that model.
Spirv spirv_read(const char *path, uint32_t model);
void spirv_free(Spirv *spirv);

// Whether they differ only in what says which compiler made them.
bool spirv_same(const Spirv *a, const Spirv *b);

// These take NULL too, and give 0 or "" for what is not there. Word 0 is the opcode's.
uint32_t opcode_of(Instruction at);
uint32_t length_of(Instruction at);
uint32_t word_of(Instruction at, uint32_t index);
const char *string_of(Instruction at, uint32_t index);

Instruction spirv_definition(const Spirv *spirv, uint32_t id);
const char *spirv_name(const Spirv *spirv, uint32_t id, uint32_t member); // NONE for no member

// Its value, 0 if it has no value, or NONE if it is absent.
uint32_t spirv_decoration(const Spirv *spirv, uint32_t id, uint32_t member, uint32_t decoration);

// The variable of that storage class with that decoration, or with NONE the first. 0 for none.
uint32_t spirv_variable(const Spirv *spirv, uint32_t storage, uint32_t decoration, uint32_t value);
uint32_t spirv_variable_type(const Spirv *spirv, uint32_t variable); // what it points to

// The one specialization constant, if there is just one and it is a bool. Else 0.
uint32_t spirv_only_switch(const Spirv *spirv);

// A value is a row of scalars, in which a matrix goes column by column.
uint32_t type_size(const Spirv *spirv, uint32_t type);
uint32_t type_part_count(const Spirv *spirv, uint32_t type); // 0 for a scalar
uint32_t type_part(const Spirv *spirv, uint32_t type, uint32_t index);
uint32_t type_part_start(const Spirv *spirv, uint32_t type, uint32_t index);
Instruction type_scalar(const Spirv *spirv, uint32_t type); // the type of its first
char *type_name(const Spirv *spirv, uint32_t type);         // as in GLSL; to be freed

// Calls `visit` for each scalar of a block in turn, and returns the offset at which it ends.
typedef void Visit(void *context, Instruction scalar, uint32_t offset);
uint32_t block_walk(const Spirv *spirv, uint32_t block, Visit *visit, void *context);
