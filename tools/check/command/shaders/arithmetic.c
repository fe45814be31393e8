#include "arithmetic.h"

#include <math.h>
#include <string.h>

#define LARGEST_WHOLE 9e15 // that a double holds exactly

double number_of(Instruction type, uint32_t bits)
{
    float real;
    memcpy(&real, &bits, sizeof real);
    if (opcode_of(type) == OP_TYPE_INT)
        return word_of(type, 3) ? (double)(int32_t)bits : (double)bits;
    return opcode_of(type) == OP_TYPE_BOOL ? (double)(bits != 0) : (double)real;
}

static uint32_t bits_of(double whole)
{
    return fabs(whole) < LARGEST_WHOLE ? (uint32_t)(int64_t)whole : 0;
}

// clang-format off
static bool compute(uint32_t op, double a, double b, double c, double *out)
{
    switch (op) {
    case OP_CONVERT_F_TO_U: case OP_CONVERT_F_TO_S: case OP_CONVERT_S_TO_F: case OP_CONVERT_U_TO_F:
    case OP_BITCAST: *out = a; break;
    case OP_S_NEGATE: case OP_F_NEGATE: *out = -a; break;
    case OP_I_ADD: case OP_F_ADD: *out = a + b; break;
    case OP_I_SUB: case OP_F_SUB: *out = a - b; break;
    case OP_I_MUL: case OP_F_MUL: case OP_VECTOR_TIMES_SCALAR: case OP_MATRIX_TIMES_SCALAR: *out = a * b; break;
    case OP_U_DIV: case OP_S_DIV: case OP_F_DIV: *out = a / b; break;
    case OP_U_MOD: case OP_S_MOD: case OP_F_MOD: *out = a - b * floor(a / b); break;
    case OP_SHIFT_LEFT_LOGICAL: *out = a * exp2(b); break;
    case OP_SHIFT_RIGHT_ARITHMETIC: *out = floor(a / exp2(b)); break;
    case OP_BITWISE_AND: case OP_LOGICAL_AND: *out = bits_of(a) & bits_of(b); break;
    case OP_LOGICAL_OR: *out = a != 0 || b != 0; break;
    case OP_LOGICAL_NOT: *out = a == 0; break;
    case OP_LOGICAL_EQUAL: case OP_I_EQUAL: case OP_F_ORD_EQUAL: *out = a == b; break;
    case OP_LOGICAL_NOT_EQUAL: case OP_I_NOT_EQUAL: case OP_F_UNORD_NOT_EQUAL: *out = a != b; break;
    case OP_F_ORD_NOT_EQUAL: *out = a < b || a > b; break;
    case OP_U_GREATER_THAN: case OP_S_GREATER_THAN: case OP_F_ORD_GREATER_THAN: *out = a > b; break;
    case OP_U_LESS_THAN: case OP_S_LESS_THAN: case OP_F_ORD_LESS_THAN: *out = a < b; break;
    case OP_U_GREATER_THAN_EQUAL: case OP_S_GREATER_THAN_EQUAL: case OP_F_ORD_GREATER_THAN_EQUAL: *out = a >= b; break;
    case OP_U_LESS_THAN_EQUAL: case OP_S_LESS_THAN_EQUAL: case OP_F_ORD_LESS_THAN_EQUAL: *out = a <= b; break;
    case STD_BASE + STD_F_ABS: *out = fabs(a); break;
    case STD_BASE + STD_FLOOR: *out = floor(a); break;
    case STD_BASE + STD_FRACT: *out = a - floor(a); break;
    case STD_BASE + STD_RADIANS: *out = a * M_PI / 180; break;
    case STD_BASE + STD_SIN: *out = sin(a); break;
    case STD_BASE + STD_COS: *out = cos(a); break;
    case STD_BASE + STD_POW: *out = pow(a, b); break;
    case STD_BASE + STD_SQRT: *out = sqrt(a); break;
    case STD_BASE + STD_F_MIN: *out = fmin(a, b); break;
    case STD_BASE + STD_F_MAX: *out = fmax(a, b); break;
    case STD_BASE + STD_F_CLAMP: *out = fmin(fmax(a, b), c); break;
    case STD_BASE + STD_F_MIX: *out = a * (1 - c) + b * c; break;
    case STD_BASE + STD_STEP: *out = b >= a; break;
    default: return false;
    }
    return true;
}
// clang-format on

// A lone scalar serves for every place.
static Scalar part_of(Value value, uint32_t index)
{
    return value.size > 0 ? value.scalars[index % value.size] : (Scalar){0};
}

static bool each_in_turn(Instruction type, uint32_t op, const Value *operands, Value result)
{
    for (uint32_t i = 0; i < result.size; i++) {
        const Scalar a = part_of(operands[0], i), b = part_of(operands[1], i);
        const Scalar c = part_of(operands[2], i);
        double value;
        if (!compute(op, a.value, b.value, c.value, &value))
            return false;
        const bool is_float = opcode_of(type) == OP_TYPE_FLOAT;
        if (!is_float && !(fabs(value) < LARGEST_WHOLE))
            return false;
        result.scalars[i] =
            (Scalar){.value = is_float ? (float)value : number_of(type, bits_of(value)),
                     .from = a.from | b.from | c.from};
    }
    return true;
}

// `a` has so many rows. Where a pushed matrix only picks one number out, that keeps its origin.
static void multiply(Value a, Value b, uint32_t rows, Value result)
{
    const uint32_t inner = a.size / rows;
    for (uint32_t i = 0; i < result.size; i++) {
        Scalar sum = {0}, picked = {0};
        uint32_t terms = 0;
        for (uint32_t k = 0; k < inner; k++) {
            const Scalar left = part_of(a, k * rows + i % rows);
            const Scalar right = part_of(b, i / rows * inner + k);
            const Scalar weight = left.from & FROM_PUSH ? left : right;
            sum.from |= weight.from;
            if (weight.from & FROM_PUSH && weight.value == 0)
                continue;
            sum.value += left.value * right.value;
            sum.from |= left.from | right.from;
            terms += weight.from & FROM_PUSH && weight.value == 1 ? 1 : 2;
            picked = left.from & FROM_PUSH ? right : left;
        }
        result.scalars[i] = terms == 1 ? picked : (Scalar){.value = (float)sum.value};
        result.scalars[i].from = sum.from;
    }
}

static void scale_by_length(Value vector, bool normalises, Value result)
{
    Scalar length = {0};
    for (uint32_t i = 0; i < vector.size; i++) {
        length.value = hypot(length.value, vector.scalars[i].value);
        length.from |= vector.scalars[i].from;
    }
    for (uint32_t i = 0; i < result.size; i++) {
        result.scalars[i] = length;
        if (normalises)
            result.scalars[i].value = part_of(vector, i).value / length.value;
    }
}

bool arithmetic(const Spirv *spirv, uint32_t op, const Value operands[MAX_OPERANDS], Value result)
{
    const Instruction type = type_scalar(spirv, result.type);
    const Value a = operands[0], b = operands[1];
    const uint32_t columns = type_part_count(spirv, a.type);
    const uint32_t rows = columns > 0 ? a.size / columns : 1; // 1 for a vector
    switch (op) {
    case OP_MATRIX_TIMES_VECTOR:
    case OP_MATRIX_TIMES_MATRIX:
    case OP_VECTOR_TIMES_MATRIX:
    case OP_DOT: multiply(a, b, rows, result); return true;
    case OP_TRANSPOSE:
        for (uint32_t i = 0; columns > 0 && i < result.size; i++)
            result.scalars[i] = part_of(a, i % columns * rows + i / columns);
        return true;
    case OP_SELECT:
        for (uint32_t i = 0; i < result.size; i++)
            result.scalars[i] = part_of(operands[part_of(a, i).value != 0 ? 1 : 2], i);
        return true;
    case STD_BASE + STD_LENGTH:
    case STD_BASE + STD_NORMALIZE:
        scale_by_length(a, op == STD_BASE + STD_NORMALIZE, result);
        return true;
    case OP_BITCAST: // only between kinds of integer
        return opcode_of(type) == opcode_of(type_scalar(spirv, a.type)) &&
               each_in_turn(type, op, operands, result);
    default: return each_in_turn(type, op, operands, result);
    }
}
