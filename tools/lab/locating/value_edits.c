// Edits that give a member, an argument, a variable or a condition the reference's value for it.
#include "edits.h"

#include <stdlib.h>
#include <string.h>

#define LEAST_LIKENESS 0.5 // of two values with different roles

typedef struct {
    Edits *edits;
    const Code *student, *reference;
    bool own_is_paired[MAX_VALUES], wanted_is_paired[MAX_VALUES]; // with one that is the same
} Values;

static bool same_role(const Value *one, const Value *other)
{
    return strcmp(one->role, other->role) == 0;
}

static bool is_condition(const Value *value)
{
    return strcmp(value->role, CONDITION) == 0;
}

static bool are_same(const Values *values, const Value *own, const Value *wanted)
{
    return means_same(values->student, own->words, values->reference, wanted->words);
}

// First within structs of the same name, so that values which have changed places stay unpaired.
static void pair_same_values(Values *values, bool in_same_group)
{
    const Code *student = values->student, *reference = values->reference;
    for (int i = 0; i < student->value_count; i++)
        for (int n = 0; n < reference->value_count && !values->own_is_paired[i]; n++) {
            const Value *own = &student->values[i], *wanted = &reference->values[n];
            if (!values->wanted_is_paired[n] && same_role(own, wanted) &&
                (!in_same_group || strcmp(own->group, wanted->group) == 0) &&
                are_same(values, own, wanted))
                values->own_is_paired[i] = values->wanted_is_paired[n] = true;
        }
}

// If it is just a variable of the student's own, or its address, that is better mended where it
// gets its value.
static const Value *origin_of(const Values *values, const Value *own)
{
    const int first = own->words.first + word_is(values->student, own->words.first, "&");
    const Variable *variable =
        own->words.end == first + 1 ? variable_at(values->student, first) : NULL;
    return variable && !variable_named(values->reference, variable->name)
               ? only_value_of(values->student, variable)
               : NULL;
}

static bool holds_members(const Code *code, const Value *value)
{
    return count_word(code, value->words, "=") > 0 && count_word(code, value->words, "{") > 0;
}

static void offer_condition(Edits *edits, const Value *own, const Value *wanted, double alike)
{
    FREED char *has = code_text(edits->student, own->words);
    FREED char *text = reference_text(edits, wanted->words);
    for (int i = 0; text && i < 4; i++) {
        FREED char *both =
            text_format("(%s(%s) %s (%s))", i < 2 ? "" : "!", text, i % 2 ? "||" : "&&", has);
        edit_replace(edits, edit_new(edits, i == 0 ? 0.2 : -0.1, true), own->words, both);
    }
    FREED char *opposite = text ? text_format("!(%s)", text) : NULL;
    if (opposite && alike > 0)
        edit_replace(edits, edit_new(edits, 0.1 + 0.5 * alike, true), own->words, opposite);
}

// Of a variable, a member or a result. The reference's value may then be right in neither place.
static bool is_set_twice(const Code *code, const Value *own)
{
    for (const Value *other = code->values; other < code->values + code->value_count; other++)
        if (other != own && same_role(other, own) && strcmp(other->group, own->group) == 0 &&
            !strchr(own->role, '#'))
            return true;
    return false;
}

static void offer(Values *values, int own_index, int wanted_index)
{
    const Value *own = &values->student->values[own_index];
    const Value *wanted = &values->reference->values[wanted_index];
    const bool own_is_paired = values->own_is_paired[own_index];
    const bool is_spare = !values->wanted_is_paired[wanted_index];
    if (holds_members(values->student, own) || holds_members(values->reference, wanted) ||
        (own_is_paired && !is_spare))
        return;
    const double alike = likeness(values->student, own->words, values->reference, wanted->words);
    const bool is_exact = same_role(own, wanted) && !is_condition(own);
    const bool are_tests = is_condition(own) && is_condition(wanted);
    if (is_spare && are_tests)
        offer_condition(values->edits, own, wanted, alike);
    if (own_is_paired || (!is_exact && !are_tests && (alike < LEAST_LIKENESS || !is_spare)))
        return;

    const bool is_in_other_group = strcmp(own->group, wanted->group) != 0;
    const double score = (is_exact ? 0.9 : 0.1) + (is_exact ? 0.3 : 0.8) * alike - 0.5 * !is_spare -
                         0.2 * is_in_other_group;
    const Value *origin = is_exact ? origin_of(values, own) : NULL;
    const bool is_address = word_is(values->student, own->words.first, "&");
    const Range content = {wanted->words.first + is_address, wanted->words.end};
    if (is_address != word_is(values->reference, wanted->words.first, "&"))
        origin = NULL;
    if (origin && !holds_members(values->student, origin))
        edits_toward(values->edits, origin->words, content, score + 0.3, false);
    if (!origin || !means_same(values->student, origin->words, values->reference, content))
        edits_toward(values->edits, own->words, wanted->words, score - (origin ? 0.5 : 0.1),
                     !is_exact || is_set_twice(values->student, own));
}

// The student's value for what the reference has there, if they differ.
static const Value *counterpart_of(const Values *values, const Value *own)
{
    const Code *reference = values->reference;
    for (int n = 0;
         n < reference->value_count && !values->own_is_paired[own - values->student->values]; n++)
        if (same_role(own, &reference->values[n]) &&
            !are_same(values, own, &reference->values[n]) &&
            (own->group[0] ? strcmp(own->group, reference->values[n].group) == 0
                           : !values->wanted_is_paired[n]))
            return &reference->values[n];
    return NULL;
}

// Two values that have changed places, or that are wrong in the same struct or call.
static void offer_pairs(Values *values)
{
    const Code *student = values->student;
    const Value *end = student->values + student->value_count;
    for (const Value *one = student->values; one < end; one++) {
        const Value *for_one = counterpart_of(values, one);
        for (const Value *other = one + 1; for_one && other < end; other++) {
            const Value *for_other = counterpart_of(values, other);
            if (!for_other || for_other == for_one || other->words.first < one->words.end ||
                is_condition(one) || holds_members(student, one) || holds_members(student, other))
                continue;
            const bool swapped =
                are_same(values, one, for_other) && are_same(values, other, for_one);
            const bool together = one->group[0] ? strcmp(one->group, other->group) == 0
                                                : one->statement == other->statement;
            FREED char *first = reference_text(values->edits, for_one->words);
            FREED char *second = reference_text(values->edits, for_other->words);
            if (!first || !second || !(swapped || together))
                continue;
            Edit *edit = edit_new(values->edits, swapped ? 1.5 : 0.1, false);
            edit_replace(values->edits, edit, one->words, first);
            edit_replace(values->edits, edit, other->words, second);
        }
    }
}

static bool has_member(const Code *code, const char *group, const char *role)
{
    for (const Value *value = code->values; value < code->values + code->value_count; value++)
        if (text_starts_with(value->group, group) &&
            (strcmp(value->role, role) == 0 || strstr(value->group + strlen(group), role)))
            return true;
    return false;
}

// It is set as `beside` is, in an initialiser or by a statement.
static void add_member(Edits *edits, const Value *beside, const char *path, const Value *wanted)
{
    const Code *student = edits->student;
    FREED char *text = reference_text(edits, wanted->words);
    FREED char *owner = code_text(student, (Range){beside->target, beside->words.first - 2});
    if (!text)
        return;
    Edit *edit = edit_new(edits, 1.1, false);
    edit_change(edit, (Range){beside->words.end, beside->words.end}, "%s %s%s%s = %s",
                beside->opening >= 0 ? "," : ";", owner, path + (*path == '.'),
                wanted->role + !*path, text);
    const Variable *variable = variable_at(student, beside->target);
    const int opening = beside->opening >= 0                  ? beside->opening
                        : variable && !variable->parameter[0] ? variable->word
                                                              : beside->target;
    for (int i = 0; i < student->word_count; i++)
        if (word_is(student, i, wanted->role + 1) && word_is(student, i + 1, "++ -- += -= |= &=")) {
            edit_blame(edit, i, "%s is changed here, but never set afresh", wanted->role + 1);
            return;
        }
    edit_blame(edit, opening, "this never gets its %s", wanted->role + 1);
}

// Whether the struct that `own` is in stands for the reference's that `known` is in: it has that
// name, or that sType.
static bool is_same_struct(const Values *values, const Value *own, const Value *known)
{
    const Code *student = values->student, *reference = values->reference;
    for (const Value *one = student->values; one < student->values + student->value_count; one++)
        for (int n = 0; strcmp(one->role, ".sType") == 0 && strcmp(one->group, own->group) == 0 &&
                        n < reference->value_count;
             n++)
            if (strcmp(reference->values[n].group, known->group) == 0 &&
                are_same(values, one, &reference->values[n]))
                return true;
    return strcmp(own->group, known->group) == 0;
}

// It goes after the member that the reference has before it, or else after any.
static void offer_member(Values *values, int index)
{
    const Code *student = values->student, *reference = values->reference;
    const Value *wanted = &reference->values[index];
    for (int step = 1; step < reference->value_count; step++) {
        const Value *known =
            &reference->values[(index - step + reference->value_count) % reference->value_count];
        const char *path = wanted->group + strlen(known->group);
        if (!known->group[0] || !text_starts_with(wanted->group, known->group) ||
            (*path && *path != '.'))
            continue;
        const int before = values->edits->count;
        for (const Value *own = student->values; own < student->values + student->value_count;
             own++) {
            FREED char *group = text_format("%s%s", own->group, path);
            if (same_role(own, known) && !has_member(student, group, wanted->role) &&
                is_same_struct(values, own, known))
                add_member(values->edits, own, path, wanted);
        }
        if (values->edits->count > before)
            return;
    }
}

static void remove_member(Edits *edits, const Value *own)
{
    Edit *edit = edit_new(edits, 0.6, false);
    edit_change(edit,
                (Range){own->target, own->words.end + word_is(edits->student, own->words.end, ",")},
                "%s", "");
    edit_blame(edit, own->target, "leaving this out mends it");
}

static bool is_nought(const Code *code, const Value *value)
{
    return value->words.end == value->words.first + 1 &&
           words_mean_same(word_at(code, value->words.first), "0");
}

void edits_to_values(Edits *edits)
{
    Values values = {edits, edits->student, edits->reference, {0}, {0}};
    const Code *student = edits->student, *reference = edits->reference;
    pair_same_values(&values, true);
    pair_same_values(&values, false);
    for (int i = 0; i < student->value_count; i++) {
        const Value *own = &student->values[i];
        for (int n = 0; n < reference->value_count; n++)
            offer(&values, i, n);
        if (own->opening >= 0 && !values.own_is_paired[i] && !is_nought(student, own) &&
            !has_member(reference, own->group, own->role))
            remove_member(edits, own);
    }
    for (int n = 0; n < reference->value_count; n++)
        if (reference->values[n].group[0] && !values.wanted_is_paired[n] &&
            !holds_members(reference, &reference->values[n]))
            offer_member(&values, n);
    offer_pairs(&values);
}
