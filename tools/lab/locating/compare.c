#include "compare.h"

#include "list.h"
#include "text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define LEAST_FIT 2.0 // of two variables that are taken for one

static double weight_of(const char *word)
{
    if (word_is_name(word) || isdigit((unsigned char)*word))
        return strcmp(word, "const") == 0 ? 0 : 1;
    return strchr("(),;.{}", *word) ? 0.1 : 0.4;
}

double likeness(const Code *one, Range of_one, const Code *other, Range of_other)
{
    bool taken[MAX_WORDS] = {0};
    double all = 0, common = 0;
    for (int n = of_other.first; n < of_other.end; n++)
        all += weight_of(word_at(other, n));
    for (int i = of_one.first; i < of_one.end; i++) {
        int n = of_other.first;
        while (n < of_other.end && (taken[n] || strcmp(word_at(one, i), word_at(other, n)) != 0))
            n++;
        all += weight_of(word_at(one, i));
        if (n < of_other.end) {
            taken[n] = true;
            common += 2 * weight_of(word_at(one, i));
        }
    }
    return all > 0 ? common / all : 0;
}

bool means_same(const Code *one, Range of_one, const Code *other, Range of_other)
{
    if (of_one.end - of_one.first != of_other.end - of_other.first)
        return false;
    for (int i = 0; i < of_one.end - of_one.first; i++)
        if (!words_mean_same(word_at(one, of_one.first + i), word_at(other, of_other.first + i)))
            return false;
    return true;
}

// Where it is used, and what it is made of, as words between spaces.
static char *traits_of(const Code *code, const Variable *variable)
{
    char *traits = text_format("%s", "");
    for (const Value *value = code->values; value < code->values + code->value_count; value++) {
        const bool is_own = value_is_assigned_to(value, variable);
        const bool is_short = value->words.end - value->words.first <= 6;
        for (int i = value->words.first; i < value->words.end; i++) {
            const Variable *used = variable_at(code, i);
            const char *trait = used == variable && is_short && value->role[0] != '=' ? value->role
                                : is_own && !used && word_is_name(word_at(code, i))
                                    ? word_at(code, i)
                                    : NULL;
            if (trait && !text_has_word(traits, trait))
                text_append(&traits, "%s ", trait);
        }
    }
    return traits;
}

static double share_in_common(const char *one, const char *other)
{
    FREED char *copy = text_format("%s", one);
    int all = 0, common = 0;
    for (const char *at = other; *at; at++)
        all += *at == ' ';
    for (char *rest = copy, *word; *(word = strsep(&rest, " ")); all++)
        common += 2 * text_has_word(other, word);
    return all > 0 ? (double)common / all : 0;
}

static double fit_of(const Code *reference, const Variable *wanted, const Code *student,
                     const Variable *own)
{
    if (wanted->parameter[0] && strcmp(wanted->parameter, own->parameter) == 0)
        return 100;
    FREED char *of_wanted = traits_of(reference, wanted);
    FREED char *of_own = traits_of(student, own);
    const bool same_type = strcmp(wanted->type, own->type) == 0;
    const bool is_rare_type =
        isupper((unsigned char)own->type[0]) || strchr(own->type, '_') != strrchr(own->type, '_');
    const bool both_count =
        word_is(reference, wanted->word - 3, "for") && word_is(student, own->word - 3, "for");
    return 5 * share_in_common(of_wanted, of_own) + same_type * (is_rare_type ? 2.0 : 1.0) +
           2 * both_count + (strcmp(wanted->name, own->name) == 0 ? 1.5 + 2.5 * same_type : 0);
}

// The best fits are taken first.
static void pair_variables(const Code *reference, const Code *student, const Variable **partners)
{
    const int columns = student->variable_count, cells = reference->variable_count * columns;
    double *fits = list_new((size_t)cells + 1, sizeof *fits);
    for (int i = 0; i < cells; i++)
        fits[i] = fit_of(reference, &reference->variables[i / columns], student,
                         &student->variables[i % columns]);
    for (;;) {
        int best = 0;
        for (int i = 0; i < cells; i++)
            best = fits[i] > fits[best] ? i : best;
        if (fits[best] < LEAST_FIT)
            break;
        partners[best / columns] = &student->variables[best % columns];
        for (int i = 0; i < cells; i++)
            if (i / columns == best / columns || i % columns == best % columns)
                fits[i] = 0;
    }
    free(fits);
}

char *rename_like(const Code *reference, const Code *student)
{
    const Variable *partners[MAX_VARIABLES] = {0};
    pair_variables(reference, student, partners);
    char *text = text_format("%s", "");
    for (int i = 0; i < reference->word_count; i++) {
        const Variable *variable = variable_at(reference, i);
        const Variable *partner = variable ? partners[variable - reference->variables] : NULL;
        const Span span = reference->words[i].span;
        const bool is_apart = i > 0 && reference->words[i - 1].span.end < span.start;
        text_append(&text, "%s", is_apart ? " " : "");
        if (partner)
            text_append(&text, "%s", partner->name);
        else if (variable && variable_named(student, variable->name))
            text_append(&text, "other_%s", variable->name);
        else
            text_append(&text, "%.*s%s", (int)(span.end - span.start), reference->text + span.start,
                        reference->text[span.start] == '#' ? "\n" : "");
    }
    return text;
}

static bool same_word(const Code *student, int own, const Code *reference, int wanted)
{
    return strcmp(word_at(student, own), word_at(reference, wanted)) == 0;
}

// By the longest common subsequence.
int differences_find(const Code *student, Range own, const Code *reference, Range wanted,
                     Difference *list, int most)
{
    for (; own.first < own.end && wanted.first < wanted.end &&
           same_word(student, own.first, reference, wanted.first);
         own.first++)
        wanted.first++;
    for (; own.first < own.end && wanted.first < wanted.end &&
           same_word(student, own.end - 1, reference, wanted.end - 1);
         own.end--)
        wanted.end--;
    const int rows = own.end - own.first, columns = wanted.end - wanted.first, step = columns + 1;

    int *longest = list_new((size_t)(rows + 1) * (size_t)step, sizeof *longest);
    for (int row = rows - 1; row >= 0; row--)
        for (int column = columns - 1; column >= 0; column--) {
            int *cell = &longest[row * step + column];
            *cell = cell[1] > cell[step] ? cell[1] : cell[step];
            if (same_word(student, own.first + row, reference, wanted.first + column))
                *cell = cell[step + 1] + 1;
        }
    int count = 0;
    bool is_open = false;
    for (int row = 0, column = 0; row < rows || column < columns;) {
        const int at = own.first + row, there = wanted.first + column;
        const int *cell = &longest[row * step + column];
        const bool matches =
            row < rows && column < columns && same_word(student, at, reference, there);
        if (!matches && !is_open && count++ < most)
            list[count - 1] = (Difference){{at, at}, {there, there}};
        is_open = !matches;
        const bool drops = column == columns || (row < rows && cell[step] >= cell[1]);
        row += matches || drops;
        column += matches || !drops;
        if (is_open && count <= most) {
            list[count - 1].own.end = own.first + row;
            list[count - 1].wanted.end = wanted.first + column;
        }
    }
    free(longest);
    return count;
}
