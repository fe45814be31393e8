#include "edits.h"

#include "list.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define MOST_EDITS 5000
#define MOST_QUOTED 40
#define MOST_DIFFERENCES 6
#define MOST_SUBSTITUTIONS 4 // of a variable by its value, one within another

void edit_free(Edit *edit)
{
    for (int i = 0; i < edit->change_count; i++)
        free(edit->changes[i].text);
}

Edit *edit_new(Edits *edits, double score, bool is_guess)
{
    if (edits->count == MOST_EDITS) // the last makes way
        edit_free(&edits->list[--edits->count]);
    else
        edits->list = list_with_room(edits->list, (size_t)edits->count, sizeof *edits->list);
    edits->list[edits->count] = (Edit){.score = score, .is_guess = is_guess};
    return &edits->list[edits->count++];
}

void edit_change(Edit *edit, Range words, const char *format, ...)
{
    int at = 0;
    while (at < edit->change_count && edit->changes[at].words.end <= words.first)
        at++;
    if (edit->change_count == MAX_CHANGES ||
        (at < edit->change_count && edit->changes[at].words.first < words.end))
        return;
    memmove(edit->changes + at + 1, edit->changes + at,
            (size_t)(edit->change_count++ - at) * sizeof(Change));
    edit->changes[at].words = words;
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&edit->changes[at].text, format, arguments) < 0)
        give_up("out of memory");
    va_end(arguments);
}

void edit_blame(Edit *edit, int word, const char *format, ...)
{
    if (edit->blame_count == MAX_BLAMED)
        return;
    Blame *blame = &edit->blamed[edit->blame_count++];
    blame->word = word;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(blame->role, sizeof blame->role, format, arguments);
    va_end(arguments);
}

// A lone sign or number says too little, so the least value that holds it is quoted.
static void blame_words(const Code *code, Edit *edit, Range words)
{
    Range quoted = words;
    int least = MAX_WORDS;
    for (const Value *value = code->values; value < code->values + code->value_count; value++)
        if (value->words.first <= words.first && words.end <= value->words.end &&
            value->words.end - value->words.first < least) {
            quoted = value->words;
            least = quoted.end - quoted.first;
        }
    FREED char *text = code_text(code, quoted);
    const bool ends_value =
        words.first == words.end && words.first == quoted.end && least < MAX_WORDS;
    const int word = words.first - (ends_value || words.first == code->word_count);
    if (*text && strlen(text) <= MOST_QUOTED)
        edit_blame(edit, word, "changing \"%s\" mends it", text);
    else
        edit_blame(edit, word, "a change to this line mends it");
}

void edit_replace(const Edits *edits, Edit *edit, Range words, const char *text)
{
    Code *wanted = code_read(text, &(Span){0, strlen(text)}, 1);
    Difference first = {.own = words};
    if (!wanted || differences_find(edits->student, words, wanted, code_range(wanted), &first, 1)) {
        edit_change(edit, words, "%s", text);
        blame_words(edits->student, edit, first.own);
    }
    free(wanted);
}

// NOLINTNEXTLINE(misc-no-recursion): to MOST_SUBSTITUTIONS
static char *text_with_values(const Edits *edits, Range wanted, int depth)
{
    const Code *reference = edits->reference;
    char *text = text_format("%s", "");
    for (int i = wanted.first; i < wanted.end; i++) {
        const Variable *variable = variable_at(reference, i);
        const bool is_lacking = variable && !variable_named(edits->student, variable->name) &&
                                (variable->word < wanted.first || variable->word >= wanted.end);
        const Value *value = is_lacking ? only_value_of(reference, variable) : NULL;
        FREED char *word = !is_lacking ? code_text(reference, (Range){i, i + 1})
                           : value && depth < MOST_SUBSTITUTIONS
                               ? text_with_values(edits, value->words, depth + 1)
                               : NULL;
        if (!word) {
            free(text);
            return NULL;
        }
        const bool is_array = value && word_is(reference, variable->word + 1, "[");
        if (value && (*word == '{' || word_is(reference, i - 1, "&")))
            text_append(&text, "(%.*s%s)%s%s%s ", (int)strlen(variable->type) - is_array,
                        variable->type, is_array ? "[]" : "", *word == '{' ? "" : "{", word,
                        *word == '{' ? "" : "}");
        else
            text_append(&text, value && wanted.end - wanted.first > 1 ? "(%s) " : "%s ", word);
    }
    return text;
}

char *reference_text(const Edits *edits, Range wanted)
{
    return text_with_values(edits, wanted, 0);
}

static void add_replacement(Edits *edits, Difference difference, double score, bool is_guess)
{
    FREED char *text = reference_text(edits, difference.wanted);
    if (text)
        edit_replace(edits, edit_new(edits, score, is_guess), difference.own, text);
}

// A type in sizeof, or a string in place of its macro, is seldom a slip.
static bool is_other_spelling(const Edits *edits, Difference difference)
{
    const Code *student = edits->student, *reference = edits->reference;
    const bool is_string = word_at(student, difference.own.first)[0] == '"' &&
                           text_ends_with(word_at(reference, difference.wanted.first), "_NAME");
    return is_string || (word_is(student, difference.own.first - 1, "sizeof") &&
                         word_is(student, difference.own.first, "(") &&
                         word_is(reference, difference.wanted.first, "*"));
}

void edits_toward(Edits *edits, Range own, Range wanted, double score, bool is_guess)
{
    Difference list[MOST_DIFFERENCES];
    const int count =
        differences_find(edits->student, own, edits->reference, wanted, list, MOST_DIFFERENCES);
    if (count == 0 || means_same(edits->student, own, edits->reference, wanted))
        return;
    score -= is_other_spelling(edits, list[0]) ? 1 : 0;

    // A long stretch that differs here and there would blame the first of its lines.
    if (count == 1 ||
        (count <= MOST_DIFFERENCES && line_of_word(edits->student, list[count - 1].own.first) ==
                                          line_of_word(edits->student, list[0].own.first)) ||
        line_of_word(edits->student, own.first) == line_of_word(edits->student, own.end - 1))
        add_replacement(edits, (Difference){own, wanted}, score, is_guess);
    for (int i = 0; count > 1 && count <= MOST_DIFFERENCES && i < count; i++)
        if (!means_same(edits->student, list[i].own, edits->reference, list[i].wanted))
            add_replacement(edits, list[i], score - 0.1 * count, is_guess);
}

char *edit_apply(const Edit *edit, const Code *student)
{
    char *text = text_format("%s", "");
    size_t at = 0;
    for (const Change *change = edit->changes; change < edit->changes + edit->change_count;
         change++) {
        const Span span = span_of(student, change->words);
        text_append(&text, "%.*s %s ", (int)(span.start - at), student->text + at, change->text);
        at = span.end;
    }
    text_append(&text, "%s", student->text + at);
    return text;
}

void edits_free(Edits *edits)
{
    for (int i = 0; i < edits->count; i++)
        edit_free(&edits->list[i]);
    free(edits->list);
}
