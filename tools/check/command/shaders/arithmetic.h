// SPIR-V's operations on numbers.
#pragma once

#include "scalar.h"

#define MAX_OPERANDS 3
#define STD_BASE 0x10000 // added to an operation of GLSL.std.450, to set it apart from an opcode

// Fills in the scalars of `result`. False if the operation is not known, or has no defined result.
bool arithmetic(const Spirv *spirv, uint32_t op, const Value operands[MAX_OPERANDS], Value result);

// What those 32 bits stand for in that scalar type.
double number_of(Instruction type, uint32_t bits);
