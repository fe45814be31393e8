// Edits that reword, add, remove or move a statement, as the reference has it.
#include "edits.h"

#include "list.h"

#include <stdlib.h>
#include <string.h>

#define LEAST_LIKENESS 0.45 // of two statements that are taken for one
#define MOST_LINES_TOGETHER 3
#define MAX_GAPS 6 // three on each side
#define NONE (-1)

typedef struct {
    Edits *edits;
    const Code *student, *reference;
    int own_for[MAX_STATEMENTS], wanted_for[MAX_STATEMENTS]; // the other's statement, or NONE
} Pairing;

// The innermost of those that wrap the first call, as in VK_CHECK(vkCreateFence(...)); or NONE.
static int main_call(const Code *code, Range range)
{
    int at = range.first;
    while (at < range.end && !word_is_call(code, at))
        at++;
    while (at + 2 < range.end && word_is_call(code, at + 2))
        at += 2;
    return at < range.end ? at : NONE;
}

static double fit_of(const Pairing *pairing, int own_index, int wanted_index)
{
    const Code *student = pairing->student, *reference = pairing->reference;
    const Statement *own = &student->statements[own_index];
    const Statement *wanted = &reference->statements[wanted_index];
    if (!statement_is_step(own) || !statement_is_step(wanted))
        return 0;
    const int call = main_call(student, own->head), other = main_call(reference, wanted->head);
    const bool both_call = call != NONE && other != NONE;
    const bool same_call =
        both_call && strcmp(word_at(student, call), word_at(reference, other)) == 0;
    if (own->kind != wanted->kind && !same_call)
        return 0;

    // A call that both programs make is not another that both make.
    if (both_call && !same_call &&
        count_word(reference, code_range(reference), word_at(student, call)) > 0 &&
        !count_word(reference, wanted->head, word_at(student, call)) &&
        !count_word(student, own->head, word_at(reference, other)))
        return 0;
    const double apart = (double)own->head.first / student->word_count -
                         (double)wanted->head.first / reference->word_count;
    return likeness(student, own->head, reference, wanted->head) + 0.4 * same_call -
           0.05 * (apart < 0 ? -apart : apart);
}

static void pair_statements(Pairing *pairing)
{
    const int columns = pairing->reference->statement_count;
    const int cells = pairing->student->statement_count * columns;
    double *fits = list_new((size_t)cells, sizeof *fits);
    for (int i = 0; i < MAX_STATEMENTS; i++)
        pairing->own_for[i] = pairing->wanted_for[i] = NONE;
    for (int i = 0; i < cells; i++)
        fits[i] = fit_of(pairing, i / columns, i % columns);
    for (;;) {
        int best = NONE;
        for (int i = 0; i < cells; i++)
            if (fits[i] >= LEAST_LIKENESS && (best == NONE || fits[i] > fits[best]) &&
                pairing->wanted_for[i / columns] == NONE && pairing->own_for[i % columns] == NONE)
                best = i;
        if (best == NONE)
            break;
        pairing->wanted_for[best / columns] = best % columns;
        pairing->own_for[best % columns] = best / columns;
    }
    free(fits);
}

// How many ifs and loops it is in.
static int depth_of(const Code *code, int index)
{
    int depth = 0;
    while ((index = code->statements[index].parent) >= 0)
        depth += code->statements[index].kind == CONTROL;
    return depth;
}

static bool is_within(const Statement *inner, const Statement *outer)
{
    return outer->all.first <= inner->all.first && inner->all.end <= outer->all.end;
}

// The student's statement for the nearest that they have of those before or after the reference's.
static int neighbour_of(const Pairing *pairing, int wanted, int direction)
{
    const Statement *list = pairing->reference->statements;
    for (int i = wanted + direction; i >= 0 && i < pairing->reference->statement_count;
         i += direction)
        if (pairing->own_for[i] != NONE && !is_within(&list[i], &list[wanted]))
            return pairing->own_for[i];
    return NONE;
}

// A place for a statement.
typedef struct {
    int statement; // the student's
    bool is_after;
    double doubt;
} Gap;

// Beside each neighbour, or beside an if or a loop around it. Returns how many there are.
static int gaps_for(const Pairing *pairing, int wanted, Gap gaps[static MAX_GAPS])
{
    const Code *student = pairing->student;
    int count = 0;
    for (int direction = -1; direction <= 1; direction += 2) {
        int at = neighbour_of(pairing, wanted, direction);

        // What follows the head of an if or a loop may be in its body.
        if (at != NONE && direction < 0 && student->statements[at].kind == CONTROL &&
            is_within(&pairing->reference->statements[wanted],
                      &pairing->reference->statements[pairing->wanted_for[at]])) {
            const int first = at + 1 + (student->statements[at + 1].kind == BLOCK);
            if (first < student->statement_count)
                gaps[count++] = (Gap){first, false, 0};
            continue;
        }
        for (int levels = 0; at >= 0 && levels < 3; at = student->statements[at].parent) {
            if (!statement_is_step(&student->statements[at]))
                continue;
            const int deeper = depth_of(student, at) - depth_of(pairing->reference, wanted);
            gaps[count++] = (Gap){at, direction < 0, 0.3 * abs(deeper) + 0.1 * (direction > 0)};
            levels++;
        }
    }
    return count;
}

static void fill_gap(const Code *student, Edit *edit, Gap gap, const char *text)
{
    const Statement *statement = &student->statements[gap.statement];
    const bool needs_braces =
        statement->parent >= 0 && student->statements[statement->parent].kind == CONTROL;
    const Range before = {statement->all.first, statement->all.first};
    const Range after = {statement->all.end, statement->all.end};
    edit_change(edit, before, "%s%s", needs_braces ? "{" : "", gap.is_after ? "" : text);
    edit_change(edit, after, "%s%s", gap.is_after ? text : "", needs_braces ? "}" : "");
}

// By the lines on both sides, but for a brace.
static void blame_gap(const Code *student, Edit *edit, Gap gap, const char *what)
{
    const Range beside = student->statements[gap.statement].all;
    const int next = gap.is_after ? beside.end : beside.first;
    const bool has_before = !word_is(student, next - 1, "{ }"),
               has_after = !word_is(student, next, "}");
    if (has_before || !has_after)
        edit_blame(edit, next - 1, "%s is missing after this", what);
    if (has_after)
        edit_blame(edit, next, has_before ? "and before this" : "%s is missing before this", what);
}

// With the statements just before it that give a value to what the student lacks.
static char *text_with_what_it_needs(const Pairing *pairing, int wanted)
{
    const Statement *list = pairing->reference->statements;
    Range range = list[wanted].all;
    char *text = reference_text(pairing->edits, range);
    for (int i = wanted - 1; !text && i >= 0 && pairing->own_for[i] == NONE; i--) {
        range.first = list[i].all.first;
        if (list[i].parent == list[wanted].parent)
            text = reference_text(pairing->edits, range);
    }
    return text;
}

static bool is_declaration(const Code *code, const Statement *statement)
{
    for (int i = 0; statement->kind == SIMPLE && i < code->variable_count; i++)
        if (statement->head.first <= code->variables[i].word &&
            code->variables[i].word < statement->head.end)
            return true;
    return false;
}

// The student's statement that makes that call of the reference's, or NULL.
static const Statement *made_elsewhere(const Pairing *pairing, int call)
{
    const Code *student = pairing->student, *reference = pairing->reference;
    const int own = call == NONE ? NONE : pairing->own_for[statement_at(reference, call)];
    const char *name = word_at(reference, call);
    return own != NONE && count_word(student, student->statements[own].head, name) > 0
               ? &student->statements[own]
               : NULL;
}

static void add_insertions(const Pairing *pairing, int index, double score)
{
    const Code *student = pairing->student, *reference = pairing->reference;
    const Statement *wanted = &reference->statements[index];
    FREED char *text = text_with_what_it_needs(pairing, index);
    const int call = main_call(reference, wanted->all);
    const Statement *twin = made_elsewhere(pairing, call);
    const bool is_of_library = call != NONE && !word_is(reference, call, "FATAL REFUSE");
    FREED char *what = is_of_library ? text_format("a call of %s", word_at(reference, call))
                                     : text_format(wanted->kind == CONTROL ? "a test" : "a step");
    Gap gaps[MAX_GAPS];
    for (int i = 0, count = text ? gaps_for(pairing, index, gaps) : 0; i < count; i++) {
        Edit *edit = edit_new(pairing->edits, score - gaps[i].doubt - (twin ? 0.3 : 0), true);
        fill_gap(student, edit, gaps[i], text);
        if (twin)
            edit_blame(edit, twin->all.first, "this call does not do its job here");
        blame_gap(student, edit, gaps[i], what);
    }
}

// The if that holds nothing but the statements from that one to that word, or NULL.
static const Statement *if_around(const Code *code, int first, int end)
{
    const int parent = code->statements[first].parent;
    const bool has_braces = parent > 0 && code->statements[parent].kind == BLOCK;
    const Statement *outer =
        parent < 0 ? NULL : &code->statements[has_braces ? parent - 1 : parent];
    return outer && word_is(code, outer->head.first, "if") && outer->all.end == end + has_braces &&
                   outer->head.end + has_braces == code->statements[first].all.first
               ? outer
               : NULL;
}

// The student has what is in this if, and does it whatever the case.
static void add_guard(const Pairing *pairing, int index)
{
    const Statement *list = pairing->reference->statements;
    int first = NONE, last = NONE;
    for (int i = index + 1;
         i < pairing->reference->statement_count && is_within(&list[i], &list[index]); i++) {
        const int own = pairing->own_for[i];
        first = own != NONE && (first == NONE || own < first) ? own : first;
        if (own != NONE && own > last &&
            pairing->student->statements[own].parent == pairing->student->statements[first].parent)
            last = own;
    }
    FREED char *head = reference_text(pairing->edits, list[index].head);
    if (last == NONE || !head)
        return;
    // A declaration needs no guard.
    while (first < last && is_declaration(pairing->student, &pairing->student->statements[first]))
        first++;
    const int start = pairing->student->statements[first].all.first;
    const int end = pairing->student->statements[last].all.end;
    Edit *edit = edit_new(pairing->edits, 0.8, true);
    edit_change(edit, (Range){start, start}, "%s {", head);
    edit_change(edit, (Range){end, end}, "}");
    const Statement *around = if_around(pairing->student, first, end);
    if (around)
        edit_blame(edit, around->head.first, "a further test here mends it");
    edit_blame(edit, start, "%s is missing around this",
               word_is(pairing->reference, list[index].head.first, "if") ? "a test" : "a loop");
}

// It makes no difference where a statement stands among others that have no call and no name in
// common with it.
static bool depends_on(const Code *code, Range moved, Range passed)
{
    bool calls = false;
    for (int i = moved.first; i < moved.end; i++) {
        calls |= word_is_call(code, i) || word_is(code, i, "return break continue");
        const bool is_owner = word_is(code, i + 1, ". ->");
        if (word_is_name(word_at(code, i)) && !is_owner && !word_is(code, i, "const if") &&
            count_word(code, passed, word_at(code, i)) > 0)
            return true;
    }
    for (int i = passed.first; i < passed.end; i++)
        if (word_is(code, i, "return break continue if for while") ||
            (word_is_call(code, i) &&
             (calls || count_word(code, moved, ".") + count_word(code, moved, "->") > 0)))
            return true;
    return false;
}

// Two statements may be the wrong way round, whatever the reference's are like.
static void add_exchange(Edits *edits, int index)
{
    const Code *code = edits->student;
    const Statement *one = &code->statements[index];
    const Statement *other = &code->statements[statement_at(code, one->all.end)];
    if (other->all.first != one->all.end || other->parent != one->parent || one->parent < 0 ||
        !statement_is_step(other) || !depends_on(code, one->all, other->all) ||
        is_declaration(code, one))
        return;
    FREED char *text = code_text(code, one->all);
    bool shares = false;
    for (int i = one->all.first; i < one->all.end; i++)
        shares |= word_is(code, i + 1, "=") && count_word(code, other->head, word_at(code, i)) > 0;
    Edit *edit = edit_new(edits, shares ? 0.7 : 0, true);
    edit_change(edit, one->all, "%s", "");
    edit_change(edit, (Range){other->all.end, other->all.end}, "%s", text);
    edit_blame(edit, one->all.first, "moving this mends it");
    edit_blame(edit, other->all.first, "it belongs after this");
}

static void add_moves(const Pairing *pairing, int index)
{
    const Code *student = pairing->student;
    const int own = pairing->own_for[index];
    const int before = neighbour_of(pairing, index, -1), after = neighbour_of(pairing, index, 1);
    const Statement *moved = &student->statements[own];
    const bool is_in_order = before < own && (after == NONE || own < after);
    const bool is_as_deep = depth_of(student, own) == depth_of(pairing->reference, index);
    if (is_in_order && is_as_deep)
        return;
    FREED char *text = code_text(student, moved->all);
    Gap gaps[MAX_GAPS];
    for (int i = 0, count = gaps_for(pairing, index, gaps); i < count; i++) {
        const Statement *beside = &student->statements[gaps[i].statement];
        const int to = gaps[i].is_after ? beside->all.end : beside->all.first;
        const Range passed =
            to < moved->all.first ? (Range){to, moved->all.first} : (Range){moved->all.end, to};
        if (is_within(beside, moved) ||
            (beside->parent == moved->parent && !depends_on(student, moved->all, passed)))
            continue;
        Edit *edit = edit_new(pairing->edits,
                              (is_declaration(student, moved) ? 0.1 : 0.7) - gaps[i].doubt, true);
        edit_change(edit, moved->all, ";");
        fill_gap(student, edit, gaps[i], text);
        edit_blame(edit, moved->all.first, "moving this mends it");
        edit_blame(edit, beside->all.first, "it belongs %s this",
                   gaps[i].is_after ? "after" : "before");
    }
}

static void add_removals(const Pairing *pairing, int index)
{
    const Statement *own = &pairing->student->statements[index];
    if (is_declaration(pairing->student, own) || own->parent < 0)
        return;
    Edit *edit = edit_new(pairing->edits, 0.4, true);
    edit_change(edit, own->all, ";");
    edit_blame(edit, own->all.first, "leaving this out mends it");
    if (!word_is(pairing->student, own->head.first, "if"))
        return;
    edit = edit_new(pairing->edits, 0.3, true);
    edit_change(edit, own->head, "if (1)");
    edit_blame(edit, own->all.first, "leaving this test out mends it");
}

// As VK_CHECK around a call.
static void add_wrapper(const Pairing *pairing, const Statement *own, const Statement *wanted)
{
    const Code *student = pairing->student, *reference = pairing->reference;
    const int call = main_call(student, own->head), other = main_call(reference, wanted->head);
    if (call == NONE || other == NONE || !word_is_call(reference, other - 2) ||
        word_is_call(student, call - 2))
        return;
    const int end = closing_of(student, call + 1) + 1;
    Edit *edit = edit_new(pairing->edits, 1.0, false);
    edit_change(edit, (Range){call, call}, "%s(", word_at(reference, other - 2));
    edit_change(edit, (Range){end, end}, ")");
    edit_blame(edit, call, "its result is not checked");
}

// If the two differ on only a few lines, those together are sure to mend it.
static void add_all_differences(Edits *edits)
{
    const Code *student = edits->student;
    Difference list[MAX_CHANGES];
    const int count = differences_find(student, code_range(student), edits->reference,
                                       code_range(edits->reference), list, MAX_CHANGES);
    unsigned lines = 0, last = 0;
    for (int i = 0; i < count && count <= MAX_CHANGES; i++)
        for (int at = list[i].own.first; at < list[i].own.end || at == list[i].own.first; at++) {
            lines += line_of_word(student, at) != last;
            last = line_of_word(student, at);
        }
    if (lines == 0 || lines > MOST_LINES_TOGETHER)
        return;
    Edit *edit = edit_new(edits, lines == 1 ? 0.5 : -1, false);
    edit->is_vague = lines > 1;
    last = 0;
    for (int i = 0; i < count; i++) {
        FREED char *text = code_text(edits->reference, list[i].wanted);
        edit_change(edit, list[i].own, "%s", text);
        for (int at = list[i].own.first; at < list[i].own.end || at == list[i].own.first; at++) {
            if (line_of_word(student, at) != last)
                edit_blame(edit, at,
                           last        ? "or on this one"
                           : lines > 1 ? "the fault may be on this line"
                                       : "a change to this line mends it");
            last = line_of_word(student, at);
        }
    }
}

void edits_to_statements(Edits *edits)
{
    Pairing pairing = {.edits = edits, .student = edits->student, .reference = edits->reference};
    const Code *student = edits->student, *reference = edits->reference;
    pair_statements(&pairing);
    for (int n = 0; n < reference->statement_count; n++) {
        const Statement *wanted = &reference->statements[n];
        const bool is_paired = pairing.own_for[n] != NONE;
        bool is_same = false;
        if (is_paired) {
            const Statement *own = &student->statements[pairing.own_for[n]];
            is_same = means_same(student, own->head, reference, wanted->head);
            if (own->kind == wanted->kind &&
                (count_word(reference, wanted->head, "=") || !count_word(student, own->head, "=")))
                edits_toward(edits, own->head, wanted->head,
                             0.7 * likeness(student, own->head, reference, wanted->head), true);
            add_wrapper(&pairing, own, wanted);
            add_moves(&pairing, n);
        } else if (wanted->kind == CONTROL) {
            add_guard(&pairing, n);
        }
        if (!is_same && statement_is_step(wanted) && wanted->parent >= 0 &&
            !is_declaration(reference, wanted))
            add_insertions(&pairing, n, is_paired ? 0.1 : 0.8);
    }
    for (int i = 0; i < student->statement_count; i++) {
        if (!statement_is_step(&student->statements[i]))
            continue;
        if (pairing.wanted_for[i] == NONE)
            add_removals(&pairing, i);
        add_exchange(edits, i);
    }
    add_all_differences(edits);
}
