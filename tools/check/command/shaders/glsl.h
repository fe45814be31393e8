// From a module to lines of its GLSL. No verdict depends on it.
#pragma once

#include "../run/run.h"
#include "spirv.h"

// If the module has no lines, looks near the program's sources for the one file that compiles to
// it, and puts that file's module, with lines, in its place. False if it still has none.
bool glsl_add_lines(Spirv *spirv, uint32_t model, const Run *run);

// Each of these has a line of 0 if it is not known.
Place glsl_place_of(const Spirv *spirv, Instruction at);
Place glsl_entry_point(const Spirv *spirv);

// Of a name outside all functions, which may be a block's member.
Place glsl_declaration(const Spirv *spirv, const char *name);

// The declaration, within a function, that hides that name.
Place glsl_local_declaration(const Spirv *spirv, const char *name);

// Where a function mentions that name, if that is just once. `near` is in that function, or NULL.
Place glsl_only_use(const Spirv *spirv, const char *name, Instruction near);

// The declaration of the one array from outside all functions that this line indexes.
Place glsl_array_on(const Spirv *spirv, const Place *line);
