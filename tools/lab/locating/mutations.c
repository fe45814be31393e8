// Edits that undo a beginner's slip, for code that is too unlike the reference to take its words.
#include "edits.h"

#include "list.h"

#include <ctype.h>
#include <string.h>

// A word, and what it may have been meant for.
static const char *const slips[][2] = {
    {"<", "<="},       {"<", ">"},   {"<=", "<"},  {"<=", ">="}, {">", ">="},
    {">", "<"},        {">=", ">"},  {">=", "<="}, {"==", "!="}, {"!=", "=="},
    {"==", "&"},       {"&&", "||"}, {"||", "&&"}, {"&&", "&"},  {"||", "|"},
    {"|", "&"},        {"+", "-"},   {"-", "+"},   {"/", "*"},   {"*", "/"},
    {"!", ""},         {"-", ""},    {"0", "1"},   {"1", "0"},   {"true", "false"},
    {"false", "true"}, {"|=", "&="}, {"&=", "|="}, {"+=", "="},  {"break", "continue"},
    {"break", ""},     {"else", ""},
};

static void offer(Edits *edits, Range words, const char *text, double score)
{
    edit_replace(edits, edit_new(edits, score, true), words, text);
}

// The reference has it too, with the same words around it.
static bool is_as_in_reference(const Edits *edits, int word)
{
    for (int i = 0; i < edits->reference->word_count; i++)
        if (means_same(edits->student, (Range){word - 3, word + 4}, edits->reference,
                       (Range){i - 3, i + 4}))
            return true;
    return false;
}

typedef enum { OTHER, MEMBER, CALL, CONSTANT, TYPE } Sort;

static Sort sort_of(const Code *code, int word)
{
    const char *text = word_at(code, word);
    if (word_is(code, word - 1, ". ->"))
        return MEMBER;
    if (word_is_call(code, word))
        return CALL;
    if (isdigit((unsigned char)*text) ||
        (isupper((unsigned char)text[0]) && !islower((unsigned char)text[1])))
        return CONSTANT;
    return variable_at(code, word + 1) && variable_at(code, word + 1)->word == word + 1 &&
                   word_is_name(text)
               ? TYPE
               : OTHER;
}

// By what they start and end with.
static double spelling_likeness(const char *one, const char *other)
{
    const size_t length = strlen(one), other_length = strlen(other);
    const size_t least = length < other_length ? length : other_length;
    size_t start = 0, end = 0;
    while (start < least && one[start] == other[start])
        start++;
    while (start + end < least && one[length - 1 - end] == other[other_length - 1 - end])
        end++;
    return 2.0 * (double)(start + end) / (double)(length + other_length);
}

static int surplus_of(const Edits *edits, const char *word)
{
    return count_word(edits->student, code_range(edits->student), word) -
           count_word(edits->reference, code_range(edits->reference), word);
}

// A word that the student uses more than the reference does, for one that they use less.
static void swap_for_unused(Edits *edits, int word)
{
    const Code *student = edits->student, *reference = edits->reference;
    const Sort sort = sort_of(student, word);
    for (int i = 0; sort != OTHER && i < reference->word_count; i++) {
        const char *own = word_at(student, word), *wanted = word_at(reference, i);
        const bool are_sides =
            word_is(student, word, "width height") && word_is(reference, i, "width height");
        if (sort_of(reference, i) != sort || words_mean_same(own, wanted) ||
            count_word(reference, (Range){0, i}, wanted) > 0 ||
            !(are_sides || (surplus_of(edits, own) > 0 && surplus_of(edits, wanted) < 0)))
            continue;
        const bool same_company =
            strcmp(word_at(student, word - 2), word_at(reference, i - 2)) == 0;
        offer(edits, (Range){word, word + 1}, wanted,
              -0.3 + 0.9 * spelling_likeness(own, wanted) + 0.3 * (same_company || are_sides));
    }
}

// Its last mention gives it a value, which nothing then reads.
static bool is_left_unread(const Code *code, const Variable *variable)
{
    int last = code->word_count - 1;
    while (last > 0 && variable_at(code, last) != variable)
        last--;
    return !variable->parameter[0] &&
           (last == variable->word || word_is(code, last + 1, "= ++ += |="));
}

static bool is_being_declared(const Code *code, const Variable *variable, int word)
{
    const int statement = statement_at(code, word);
    return code->statements[statement].kind == SIMPLE &&
           statement_at(code, variable->word) == statement;
}

static void swap_variable(Edits *edits, int word, double doubt)
{
    const Code *student = edits->student;
    const Variable *own = variable_at(student, word);
    for (const Variable *other = student->variables;
         own && own->word != word && other < student->variables + student->variable_count;
         other++) {
        if (other == own || other->word > word || strcmp(other->type, own->type) != 0 ||
            is_being_declared(student, other, word))
            continue;
        const bool is_awaited =
            is_left_unread(student, other) &&
            !count_word(student, (Range){word, student->word_count}, other->name);
        const bool is_wanted = variable_named(edits->reference, other->name) &&
                               surplus_of(edits, other->name) < 0 &&
                               surplus_of(edits, own->name) > 0;
        Edit *edit = edit_new(edits, is_awaited ? 1.1 : 0.15 + 0.3 * is_wanted - doubt, true);
        edit->uses_unread = is_awaited;
        edit_replace(edits, edit, (Range){word, word + 1}, other->name);
    }
}

// As in "encode(color);", where the result was meant for the argument.
static void keep_result(Edits *edits, const Statement *statement)
{
    const Code *student = edits->student;
    const int call = statement->all.first;
    if (statement->kind != SIMPLE || !word_is_call(student, call) ||
        !word_is_name(word_at(student, call + 2)) || word_is_call(student, call + 2))
        return;
    for (int i = 0; i < edits->reference->statement_count; i++)
        if (word_is(edits->reference, edits->reference->statements[i].all.first,
                    word_at(student, call)))
            return;
    FREED char *text = text_format("%s =", word_at(student, call + 2));
    if (count_word(edits->reference, code_range(edits->reference), word_at(student, call)) > 0)
        offer(edits, (Range){call, call}, text, 1);
}

// As in "size.height = limit.width", a line that was copied and only partly changed.
static void match_member(Edits *edits, const Value *value)
{
    static const char *const families[] = {"x y z w", "r g b a", "width height"};
    const Code *student = edits->student;
    const char *member = value->role + 1;
    for (size_t n = 0; value->role[0] == '.' && n < LENGTH_OF(families); n++)
        for (int i = value->words.first; i < value->words.end; i++)
            if (text_has_word(families[n], member) && sort_of(student, i) == MEMBER &&
                word_is(student, i, families[n]) && !word_is(student, i, member))
                offer(edits, (Range){i, i + 1}, member, 1.3);
}

// What an if has set is set again, whatever the case.
static void add_else(Edits *edits, const Statement *statement)
{
    const Code *student = edits->student;
    const int next = statement->all.end;
    const Range after = student->statements[statement_at(student, next)].all;
    if (!word_is(student, statement->all.first, "if") || after.first != next ||
        count_word(student, statement->all, "else") > 0)
        return;
    const int sign = find_outside(student, after, "=");
    for (int i = statement->head.end; sign < after.end && i < next; i++)
        if (means_same(student, (Range){next, sign + 1}, student,
                       (Range){i, i + sign + 1 - next})) {
            Edit *edit = edit_new(edits, 1.0, true);
            edit_change(edit, (Range){next, next}, "else");
            edit_blame(edit, next, "this undoes what the if before it has set");
            return;
        }
}

static bool is_release(const Code *code, const Statement *statement)
{
    const char *call = word_at(code, statement->all.first);
    return statement->kind == SIMPLE && word_is_call(code, statement->all.first) &&
           (strcasestr(call, "free") || strcasestr(call, "destroy") || strcasestr(call, "release"));
}

// It assigns to something that outlasts the call.
static bool is_store(const Code *code, const Statement *statement)
{
    const Variable *variable = variable_at(code, statement->all.first);
    return statement->kind == SIMPLE && word_is(code, statement->all.first + 1, "= . ->") &&
           (!variable || variable->parameter[0]) &&
           find_outside(code, statement->all, "=") < statement->all.end;
}

static Edit *put_before(Edits *edits, const Statement *statement, const char *steps, double score)
{
    FREED char *text = code_text(edits->student, statement->all);
    Edit *edit = edit_new(edits, score, true);
    edit_change(edit, statement->all, "{ %s %s }", steps, text);
    return edit;
}

// A return that comes before the function has stored a value, or freed what it holds.
static void finish_before_return(Edits *edits, const Statement *statement)
{
    const Code *student = edits->student;
    const int word = statement->all.first;
    if (!word_is(student, word, "return"))
        return;
    const Statement *end = student->statements + student->statement_count;
    FREED char *releases = NULL;
    for (const Statement *later = statement + 1; later < end && later->kind != DEFINITION;
         later++) {
        FREED char *text = code_text(student, later->all);
        if (is_release(student, later))
            text_append(&releases, "%s", text);
        if (is_store(student, later)) {
            Edit *edit = put_before(edits, statement, text, 0.4);
            edit_blame(edit, word, "this returns too soon");
            edit_blame(edit, later->all.first, "and so skips this");
        }
    }
    if (releases)
        edit_blame(put_before(edits, statement, releases, 0.9), word,
                   "this returns before the clean-up further down");
}

static void mutate_value(Edits *edits, const Value *value)
{
    const Code *student = edits->student;
    const Range words = value->words;
    FREED char *text = code_text(student, words);
    if (strcmp(value->role, CONDITION) == 0) {
        FREED char *opposite = text_format("!(%s)", text);
        offer(edits, words, opposite, 0.25);
        if (word_is(student, words.end, "&& ||"))
            offer(edits, (Range){words.first, words.end + 1}, "", 0.2);
        else if (word_is(student, words.first - 1, "&& ||"))
            offer(edits, (Range){words.first - 1, words.end}, "", 0.2);
        if (word_is(student, words.first + 1, "="))
            offer(edits, (Range){words.first + 1, words.first + 2}, "==", 1);
    }
    if (word_is(student, words.end - 2, "+ -"))
        offer(edits, (Range){words.end - 2, words.end}, "", 0.2);
    for (int i = words.first; i < words.end; i++)
        if (word_is(student, i, "/") && !word_is(student, i + 2, "float double"))
            offer(edits, (Range){i, i + 1}, "* 1.0 /", 0.2);
}

// Variables of one type, or members of one thing.
static bool are_alike(const Code *code, Range one, Range other)
{
    const Variable *first = variable_at(code, one.end - 1),
                   *second = variable_at(code, other.end - 1);
    if (first && second)
        return strcmp(first->type, second->type) == 0;
    return sort_of(code, one.end - 1) == MEMBER &&
           means_same(code, (Range){one.first, one.end - 1}, code,
                      (Range){other.first, other.end - 1});
}

// Two arguments or factors that are the wrong way round, a call that should not be made, and
// strings that are compared by their addresses.
static void rearrange_value(Edits *edits, const Value *value)
{
    const Code *student = edits->student;
    const Range words = value->words;
    const Value *next = value + 1;
    if (next < student->values + student->value_count && strchr(value->role, '#') &&
        next->words.first == words.end + 1 && word_is(student, words.end, ",")) {
        FREED char *first = code_text(student, words);
        FREED char *second = code_text(student, next->words);
        FREED char *text = text_format("%s, %s", second, first);
        offer(edits, (Range){words.first, next->words.end}, text,
              are_alike(student, words, next->words) ? 0.7 : -0.2);
    }
    if (word_is_call(student, words.first) &&
        surplus_of(edits, word_at(student, words.first)) > 0 &&
        closing_of(student, words.first + 1) == words.end - 1 && !count_word(student, words, ","))
        offer(edits, (Range){words.first, words.first + 1}, "", 0.3);
    const int sign = find_outside(student, words, "== != *");
    if (sign == words.first || sign == words.end)
        return;
    FREED char *left = code_text(student, (Range){words.first, sign});
    FREED char *right = code_text(student, (Range){sign + 1, words.end});
    const bool is_product = word_is(student, sign, "*");
    FREED char *text =
        is_product ? text_format("(%s) * %s", right, left)
                   : text_format("strcmp(%s, %s) %s 0", left, right, word_at(student, sign));
    if (is_product ? count_word(student, code_range(student), "gl_Position") > 0
                   : surplus_of(edits, "strcmp") < 0)
        offer(edits, words, text, 0.6);
}

static void mutate_declaration(Edits *edits, const Variable *variable)
{
    const Code *student = edits->student;
    const Statement *statement = &student->statements[statement_at(student, variable->word)];
    if (statement->kind != SIMPLE)
        return;
    const int first = statement->all.first, last = statement->all.end - 1;
    if (!count_word(student, statement->all, "=") && !count_word(student, statement->all, ","))
        offer(edits, (Range){last, last}, "= {0}", 0.1);
    if (word_is(student, first, "static"))
        offer(edits, (Range){first, first + 1}, "", 0.1);
    else
        offer(edits, (Range){first, first}, "static", -0.2);
}

static bool is_pointers_star(const Code *code, int word)
{
    const Variable *next = variable_at(code, word + 1);
    return word_is(code, word, "*") &&
           (word_is(code, word - 1, "( , = ; { } sizeof return < char") ||
            word_is(code, word + 1, "* )") || (next && next->word == word + 1));
}

void edits_by_mutation(Edits *edits)
{
    const Code *student = edits->student;
    for (int word = 0; word < student->word_count; word++) {
        const double doubt = is_as_in_reference(edits, word) ? 0.6 : 0;
        for (size_t i = 0; i < LENGTH_OF(slips); i++)
            if (words_mean_same(word_at(student, word), slips[i][0]) &&
                !is_pointers_star(student, word) &&
                word_is_name(word_at(student, word)) == word_is_name(slips[i][0]) &&
                !word_is(student, word, "NULL VK_NULL_HANDLE"))
                offer(edits, (Range){word, word + 1}, slips[i][1],
                      (word_is(student, word, "0 1") ? 0.1 : 0.35) - doubt);
        if (doubt == 0)
            swap_for_unused(edits, word);
        swap_variable(edits, word, doubt);
    }
    for (int i = 0; i < student->value_count; i++) {
        mutate_value(edits, &student->values[i]);
        rearrange_value(edits, &student->values[i]);
        match_member(edits, &student->values[i]);
    }
    for (int i = 0; i < student->statement_count; i++) {
        keep_result(edits, &student->statements[i]);
        add_else(edits, &student->statements[i]);
        finish_before_return(edits, &student->statements[i]);
    }
    for (int i = 0; i < student->variable_count; i++)
        mutate_declaration(edits, &student->variables[i]);
}
