#include "interpreter.h"

#include "arithmetic.h"
#include "common.h"

#define MOST_CELLS (1 << 14)
#define MOST_STEPS 100000
#define MOST_DEPTH 16

// SPIR-V has no recursion, so each id needs room for one value. A pointer's is a cell's number.
typedef struct {
    const Spirv *spirv;
    const Given *given;
    Value *values;
    Scalar *cells;
    uint32_t used, steps;
    Step here;
    bool stopped;
    Outcome outcome;
} Machine;

static void stop(Machine *machine, Ending ending)
{
    if (machine->stopped)
        return;
    machine->stopped = true;
    machine->outcome.ending = ending;
    machine->outcome.last = machine->here;
}

static Value cells_at(Machine *machine, uint32_t start, uint32_t type)
{
    const uint32_t size = type_size(machine->spirv, type);
    const bool fits = start < MOST_CELLS && size <= MOST_CELLS - start;
    if (!fits)
        stop(machine, NOT_FOLLOWED);
    return (Value){type, fits ? size : 0, machine->cells + (fits ? start : 0)};
}

static Value reserve(Machine *machine, uint32_t type)
{
    const Value value = cells_at(machine, machine->used, type);
    machine->used += value.size;
    return value;
}

static Value value_of(const Machine *machine, uint32_t id)
{
    return id < machine->spirv->bound ? machine->values[id] : (Value){0};
}

static Value operand(Machine *machine, Instruction at, uint32_t index)
{
    const Value value = value_of(machine, word_of(at, index));
    if (value.size > 0)
        return value;
    stop(machine, NOT_FOLLOWED);
    return (Value){.size = 1, .scalars = machine->cells};
}

static Value result_of(Machine *machine, Instruction at)
{
    const uint32_t type = word_of(at, 1), id = word_of(at, 2);
    if (id >= machine->spirv->bound)
        return (Value){0};
    if (machine->values[id].type != type)
        machine->values[id] = reserve(machine, type);
    return machine->values[id];
}

static void fill(Value value, Scalar with)
{
    for (uint32_t i = 0; i < value.size; i++)
        value.scalars[i] = with;
}

static void copy(Value to, Value from)
{
    for (uint32_t i = 0; i < to.size && i < from.size; i++)
        to.scalars[i] = from.scalars[i];
}

static void note_first(const Machine *machine, Step *first, bool happens)
{
    if (happens && !first->inner)
        *first = machine->here;
}

// What has no origin yet has it here, and so has what has moved within a vector.
static void settle(const Machine *machine, Value value)
{
    const bool is_vector =
        opcode_of(spirv_definition(machine->spirv, value.type)) == OP_TYPE_VECTOR;
    for (uint32_t i = 0; i < value.size; i++) {
        Scalar *scalar = &value.scalars[i];
        if (!scalar->made.inner || (is_vector && scalar->lane && scalar->lane != i + 1))
            scalar->made = machine->here;
        scalar->lane = is_vector ? i + 1 : scalar->lane;
        scalar->first_lane = scalar->first_lane ? scalar->first_lane : scalar->lane;
    }
}

// A number that decides what happens next. If it is undefined, so is all that follows.
static double decision(Machine *machine, Value value)
{
    note_first(machine, &machine->outcome.tested_constant, value.scalars->from & FROM_CONSTANT);
    if (value.scalars->from & (FROM_NOTHING | FROM_UNPUSHED))
        stop(machine, NOT_FOLLOWED);
    return value.scalars->value;
}

static Value part_at(Machine *machine, Value whole, double index)
{
    const Spirv *spirv = machine->spirv;
    const uint32_t count = type_part_count(spirv, whole.type);
    if (index >= 0 && index < count)
        return cells_at(machine,
                        (uint32_t)(whole.scalars - machine->cells) +
                            type_part_start(spirv, whole.type, (uint32_t)index),
                        type_part(spirv, whole.type, (uint32_t)index));
    if (!machine->stopped) {
        machine->outcome.index = index;
        machine->outcome.length = count;
    }
    stop(machine, count > 0 ? OUT_OF_RANGE : NOT_FOLLOWED);
    return (Value){.scalars = machine->cells};
}

// By the numbers in the instruction, from that word on.
static Value part_named(Machine *machine, Value whole, Instruction at, uint32_t first)
{
    for (uint32_t i = first; i < length_of(at); i++)
        whole = part_at(machine, whole, at[i]);
    return whole;
}

static Value target_of(Machine *machine, Value pointer)
{
    const double cell = pointer.size > 0 ? pointer.scalars->value : -1;
    const Value target = cells_at(machine, cell >= 0 && cell < MOST_CELLS ? (uint32_t)cell : NONE,
                                  word_of(spirv_definition(machine->spirv, pointer.type), 3));
    if (target.size == 0)
        stop(machine, NOT_FOLLOWED);
    return target;
}

static void point(const Machine *machine, Value pointer, Value target)
{
    fill(pointer, (Scalar){.value = (double)(target.scalars - machine->cells)});
}

typedef struct {
    const Pushed *pushed;
    Scalar *next;
} Unpacking;

static void unpack(void *context, Instruction type, uint32_t offset)
{
    Unpacking *unpacking = context;
    uint32_t bits = 0;
    const bool is_set = offset <= MAX_PUSHED - sizeof bits && unpacking->pushed->is_set[offset];
    if (is_set)
        memcpy(&bits, unpacking->pushed->bytes + offset, sizeof bits);
    *unpacking->next++ =
        (Scalar){.value = number_of(type, bits), .from = FROM_PUSH | (is_set ? 0 : FROM_UNPUSHED)};
}

// NONE unless it is one scalar or vector of floats, alone at its location.
static uint32_t location_of(const Spirv *spirv, uint32_t variable, uint32_t type)
{
    const uint32_t location = spirv_decoration(spirv, variable, NONE, DECORATION_LOCATION);
    const uint32_t op = opcode_of(spirv_definition(spirv, type));
    return location < MAX_LOCATIONS && (op == OP_TYPE_FLOAT || op == OP_TYPE_VECTOR) &&
                   type_size(spirv, type) <= 4 &&
                   opcode_of(type_scalar(spirv, type)) == OP_TYPE_FLOAT &&
                   spirv_decoration(spirv, variable, NONE, DECORATION_COMPONENT) == NONE
               ? location
               : NONE;
}

static void read_input(const Machine *machine, uint32_t variable, Value value)
{
    const Given *given = machine->given;
    const uint32_t built_in = spirv_decoration(machine->spirv, variable, NONE, DECORATION_BUILT_IN);
    const uint32_t location = location_of(machine->spirv, variable, value.type);
    if (built_in == BUILT_IN_VERTEX_INDEX || built_in == BUILT_IN_INSTANCE_INDEX)
        fill(value, (Scalar){.value = built_in == BUILT_IN_VERTEX_INDEX ? given->vertex_index : 0});
    for (uint32_t i = 0; location != NONE && i < value.size && i < given->inputs.sizes[location];
         i++)
        value.scalars[i] = (Scalar){.value = given->inputs.at[location].of[i].value};
}

static void make_variable(Machine *machine, Instruction at)
{
    const uint32_t id = word_of(at, 2), storage = word_of(at, 3);
    const Value known = value_of(machine, id);
    const Value value = known.size > 0 ? target_of(machine, known)
                                       : reserve(machine, spirv_variable_type(machine->spirv, id));
    point(machine, result_of(machine, at), value);
    const bool is_own =
        storage == STORAGE_OUTPUT || storage == STORAGE_PRIVATE || storage == STORAGE_FUNCTION;
    fill(value, (Scalar){.from = is_own ? FROM_NOTHING : FROM_UNKNOWN});
    copy(value, value_of(machine, word_of(at, 4)));
    if (storage == STORAGE_INPUT)
        read_input(machine, id, value);
    if (storage == STORAGE_PUSH_CONSTANT && value.size > 0)
        block_walk(machine->spirv, value.type, unpack,
                   &(Unpacking){&machine->given->pushed, value.scalars});
}

static Scalar constant_at(const Machine *machine, Instruction at)
{
    const uint32_t op = opcode_of(at);
    const ShaderStage *stage = &machine->given->stage;
    const uint32_t id = spirv_decoration(machine->spirv, word_of(at, 2), NONE, DECORATION_SPEC_ID);
    uint32_t bits = op == OP_CONSTANT_TRUE || op == OP_SPEC_CONSTANT_TRUE ? 1 : word_of(at, 3);
    for (uint32_t i = 0; id != NONE && i < stage->constant_count && i < MAX_CONSTANTS; i++)
        if (stage->constants[i].id == id)
            bits = stage->constants[i].value;
    return (Scalar){.value = number_of(spirv_definition(machine->spirv, word_of(at, 1)), bits),
                    .from = id != NONE ? FROM_CONSTANT : 0};
}

static void load(Machine *machine, Instruction at, Value result)
{
    copy(result, target_of(machine, operand(machine, at, 3)));
    for (const Scalar *scalar = result.scalars; scalar < result.scalars + result.size; scalar++) {
        note_first(machine, &machine->outcome.read_push, scalar->from & FROM_PUSH);
        note_first(machine, &machine->outcome.read_unpushed, scalar->from & FROM_UNPUSHED);
        if (scalar->from & FROM_UNKNOWN)
            stop(machine, NOT_FOLLOWED);
    }
    settle(machine, result);
}

static void store(Machine *machine, Instruction at)
{
    const Value target = target_of(machine, operand(machine, at, 1));
    copy(target, operand(machine, at, 2));
    settle(machine, target);
    for (uint32_t i = 0; i < target.size; i++)
        target.scalars[i].written = machine->here;
}

static void construct(Machine *machine, Instruction at, Value result)
{
    for (uint32_t i = 3, count = 0; i < length_of(at); i++) {
        const Value part = operand(machine, at, i);
        for (uint32_t j = 0; j < part.size && count < result.size; j++)
            result.scalars[count++] = part.scalars[j];
    }
}

static void shuffle(Machine *machine, Instruction at, Value result)
{
    const Value a = operand(machine, at, 3), b = operand(machine, at, 4);
    for (uint32_t i = 0; i < result.size; i++) {
        const uint32_t index = word_of(at, 5 + i);
        result.scalars[i] = index < a.size            ? a.scalars[index]
                            : index - a.size < b.size ? b.scalars[index - a.size]
                                                      : (Scalar){.from = FROM_NOTHING};
    }
}

static void calculate(Machine *machine, Instruction at, Value result)
{
    const bool is_extended = opcode_of(at) == OP_EXT_INST;
    const Instruction set = spirv_definition(machine->spirv, word_of(at, 3));
    const uint32_t first = is_extended ? 5 : 3;
    Value operands[MAX_OPERANDS] = {0};
    for (uint32_t i = 0; i < MAX_OPERANDS && first + i < length_of(at); i++)
        operands[i] = operand(machine, at, first + i);
    if (opcode_of(at) == OP_SELECT)
        decision(machine, operand(machine, at, 3));
    if (result.size == 0 || (is_extended && strcmp(string_of(set, 2), "GLSL.std.450") != 0) ||
        !arithmetic(machine->spirv, is_extended ? STD_BASE + word_of(at, 4) : opcode_of(at),
                    operands, result))
        stop(machine, NOT_FOLLOWED);
    settle(machine, result);
}

static void evaluate(Machine *machine, Instruction at)
{
    const Value result = result_of(machine, at);
    switch (opcode_of(at)) {
    case OP_UNDEF: fill(result, (Scalar){.from = FROM_NOTHING}); break;
    case OP_CONSTANT_NULL: fill(result, (Scalar){0}); break;
    case OP_CONSTANT_TRUE:
    case OP_CONSTANT_FALSE:
    case OP_CONSTANT:
    case OP_SPEC_CONSTANT_TRUE:
    case OP_SPEC_CONSTANT_FALSE:
    case OP_SPEC_CONSTANT: fill(result, constant_at(machine, at)); break;
    case OP_CONSTANT_COMPOSITE:
    case OP_SPEC_CONSTANT_COMPOSITE:
    case OP_COPY_OBJECT:
    case OP_COMPOSITE_CONSTRUCT: construct(machine, at, result); break;
    case OP_SPEC_CONSTANT_OP: { // it wraps another instruction
        uint32_t inner[16] = {0};
        const uint32_t length = length_of(at) <= COUNT_OF(inner) ? length_of(at) - 1 : 0;
        for (uint32_t i = 1; i < length; i++)
            inner[i] = at[i < 3 ? i : i + 1];
        inner[0] = length << 16 | (word_of(at, 3) & 0xFFFF);
        evaluate(machine, inner);
        break;
    }
    case OP_LOAD: load(machine, at, result); break;
    case OP_ACCESS_CHAIN: {
        Value part = target_of(machine, operand(machine, at, 3));
        for (uint32_t i = 4; i < length_of(at); i++)
            part = part_at(machine, part, decision(machine, operand(machine, at, i)));
        point(machine, result, part);
        break;
    }
    case OP_VECTOR_EXTRACT_DYNAMIC:
        copy(result,
             part_at(machine, operand(machine, at, 3), decision(machine, operand(machine, at, 4))));
        break;
    case OP_VECTOR_SHUFFLE: shuffle(machine, at, result); break;
    case OP_COMPOSITE_EXTRACT:
        copy(result, part_named(machine, operand(machine, at, 3), at, 4));
        break;
    case OP_COMPOSITE_INSERT:
        copy(result, operand(machine, at, 4));
        if (result.size > 0)
            copy(part_named(machine, result, at, 5), operand(machine, at, 3));
        break;
    default: calculate(machine, at, result);
    }
}

// The label that a branch goes to.
static uint32_t destination(Machine *machine, Instruction at)
{
    if (opcode_of(at) == OP_BRANCH)
        return word_of(at, 1);
    const double chosen = decision(machine, operand(machine, at, 1));
    if (opcode_of(at) == OP_BRANCH_CONDITIONAL)
        return word_of(at, chosen != 0 ? 2 : 3);
    for (uint32_t i = 3; i < length_of(at); i += 2)
        if (chosen == at[i] || chosen == (int32_t)at[i])
            return word_of(at, i + 1);
    return word_of(at, 2);
}

// `call` is NULL for the entry point.
static void run_function(Machine *machine, uint32_t function, Instruction call, uint32_t depth)
{
    const Spirv *spirv = machine->spirv;
    uint32_t block = 0, block_before = 0, argument = 4;
    for (Instruction at = spirv_definition(spirv, function), next; !machine->stopped; at = next) {
        if (!at || at == spirv->end || depth > MOST_DEPTH || machine->steps++ > MOST_STEPS) {
            stop(machine, NOT_FOLLOWED);
            return;
        }
        next = at + length_of(at);
        machine->here = (Step){at, call ? machine->here.outer : at};
        switch (opcode_of(at)) {
        case OP_FUNCTION:
        case OP_LINE:
        case OP_NO_LINE:
        case OP_LOOP_MERGE:
        case OP_SELECTION_MERGE: break;
        case OP_FUNCTION_PARAMETER:
            copy(result_of(machine, at), operand(machine, call, argument++));
            break;
        case OP_LABEL:
            block_before = block;
            block = word_of(at, 1);
            break;
        case OP_PHI:
            for (uint32_t i = 3; i < length_of(at); i += 2)
                if (word_of(at, i + 1) == block_before)
                    copy(result_of(machine, at), operand(machine, at, i));
            break;
        case OP_BRANCH:
        case OP_BRANCH_CONDITIONAL:
        case OP_SWITCH: next = spirv_definition(spirv, destination(machine, at)); break;
        case OP_FUNCTION_CALL: run_function(machine, word_of(at, 3), at, depth + 1); break;
        case OP_RETURN_VALUE:
            copy(result_of(machine, call), operand(machine, at, 1));
            settle(machine, result_of(machine, call));
            return;
        case OP_RETURN: return;
        case OP_KILL:
        case OP_TERMINATE_INVOCATION: stop(machine, DISCARDED); break;
        case OP_VARIABLE: make_variable(machine, at); break;
        case OP_STORE: store(machine, at); break;
        default: evaluate(machine, at);
        }
    }
}

static void keep_output(Machine *machine, uint32_t variable)
{
    const Spirv *spirv = machine->spirv;
    Outcome *outcome = &machine->outcome;
    const Value value = target_of(machine, value_of(machine, variable));
    const Value position = {.size = 4, .scalars = outcome->position.of};
    const uint32_t location = location_of(spirv, variable, value.type);
    if (location != NONE) {
        outcome->outputs.sizes[location] = value.size;
        copy((Value){.size = 4, .scalars = outcome->outputs.at[location].of}, value);
    }
    if (spirv_decoration(spirv, variable, NONE, DECORATION_BUILT_IN) == BUILT_IN_POSITION)
        copy(position, value);
    for (uint32_t i = 0; i < type_part_count(spirv, value.type); i++)
        if (spirv_decoration(spirv, value.type, i, DECORATION_BUILT_IN) == BUILT_IN_POSITION)
            copy(position, part_at(machine, value, i));
}

Outcome interpret(const Spirv *spirv, const Given *given)
{
    if (!spirv->words)
        return (Outcome){.ending = NOT_FOLLOWED};
    Machine machine = {.spirv = spirv,
                       .given = given,
                       .values = allocate(spirv->bound, sizeof(Value)),
                       .cells = allocate(MOST_CELLS, sizeof(Scalar)),
                       .used = 1};
    fill((Value){.size = 4, .scalars = machine.outcome.position.of},
         (Scalar){.from = FROM_NOTHING});
    for (Instruction at = spirv->first; at < spirv->end; at += length_of(at)) {
        const uint32_t op = opcode_of(at);
        if (op == OP_FUNCTION)
            break;
        if (op == OP_VARIABLE)
            make_variable(&machine, at);
        else if (op == OP_UNDEF || (op >= OP_CONSTANT_TRUE && op <= OP_SPEC_CONSTANT_OP))
            evaluate(&machine, at);
    }
    run_function(&machine, spirv->entry, NULL, 0);
    for (Instruction at = spirv->first; at < spirv->end; at += length_of(at)) {
        if (!machine.stopped && opcode_of(at) == OP_VARIABLE && word_of(at, 3) == STORAGE_OUTPUT)
            keep_output(&machine, word_of(at, 2));
    }
    stop(&machine, RETURNED);
    free(machine.values);
    free(machine.cells);
    return machine.outcome;
}
