#include "personal_edits.h"

#include "../code/filenames.h"
#include "../code/outline.h"
#include "../code/todo.h"
#include "list.h"
#include "shell.h"
#include "student_files.h"
#include "text.h"
#include "trial_build.h"
#include "unmoved.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Arguments, counted from 0, that are a matter of taste.
typedef struct {
    const char *what, *function;
    int first, last;
} Choice;
static const Choice choices[] = {{"window title", "window_create", 0, 0},
                                 {"clear colour", "srgb_clear_value", 1, 3}};

typedef struct {
    const Source *file; // NULL if there is none
    size_t start, end;
} Span;

static bool has_names(const char *text)
{
    for (Token token = token_after(text, 0); token.end > token.start;
         token = token_after(text, token.end))
        if (token_is_name(text, token))
            return true;
    return false;
}

// Unless it `is_safe`, the program must build with it.
static void replace(const Move *move, Span span, const char *with, bool is_safe, const char *what)
{
    const Source *file = span.file;
    FREED char *text =
        text_format("%.*s%s%s", (int)span.start, file->text, with, file->text + span.end);
    Sources program = sources_read_program(move->workspace);
    sources_set(&program, file->name, text);
    const bool fits = source_is_text(file) && (is_safe || trial_builds(move, &program, NULL));
    sources_free(&program);

    sources_read(&program, move->workspace, file->name); // an editor may have saved it meanwhile
    if (fits && source_equals(file, sources_find(&program, file->name))) {
        student_write(file->name, text, strlen(text));
        printf("  %s: has your %s.\n", file->name, what);
    }
    sources_free(&program);
}

static Span arguments_after(const Source *file, Token name, const Choice *choice)
{
    Span span = {0};
    int depth = 0, index = 0;
    for (Token token = token_after(file->text, name.end); token.end > token.start;
         token = token_after(file->text, token.end)) {
        const char mark = file->text[token.start];
        depth -= mark == ')';
        if (depth == 1 && mark == ',')
            index++;
        else if (depth > 0 && index >= choice->first && index <= choice->last)
            span = (Span){file, span.file ? span.start : token.start, token.end};
        depth += mark == '(';
        if (depth <= 0)
            break;
    }
    return span;
}

// Those of the first call, and the function that makes it.
static Span find_arguments(const Sources *program, const Choice *choice, Piece *caller)
{
    for (const Source *file = program->list; file < program->list + program->count; file++)
        for (*caller = (Piece){0}; source_is_c_file(file) && piece_next(file->text, caller);)
            for (Token token = token_after(file->text, caller->body);
                 caller->kind == FUNCTION && token.end < caller->end && token.end > token.start;
                 token = token_after(file->text, token.end))
                if (token_is(file->text, token, choice->function))
                    return arguments_after(file, token, choice);
    return (Span){0};
}

static char *chosen_in(const Sources *program, const Choice *choice)
{
    const Span span = find_arguments(program, choice, &(Piece){0});
    return span.file ? tokens_in_line(span.file->text, span.start, span.end)
                     : text_format("%s", "");
}

// The new lab has the call in a function that the student has yet to write.
static void note_in_todo(const Move *move, const Sources *program, const Sources *finished,
                         const Choice *choice, const char *chosen)
{
    Piece caller;
    const Source *theirs = find_arguments(finished, choice, &caller).file;
    const Source *file = theirs ? sources_find(program, theirs->name) : NULL;
    if (!file)
        return;
    FREED char *end = text_format(" %.*s(). ", (int)(caller.name_at.end - caller.name_at.start),
                                  theirs->text + caller.name_at.start);
    FREED char *line =
        text_format("    // Your %s so far, for %s: %s\n", choice->what, choice->function, chosen);
    FREED char *note = source_with_line_ends(file, line);
    const char *todo = strstr(file->text, end);
    const size_t at = todo ? (size_t)(line_start(file->text, todo) - file->text) : 0;
    FREED char *what = text_format("%s, in the TODO that needs it", choice->what);
    if (todo && !strstr(file->text, note))
        replace(move, (Span){file, at, at}, note, true, what);
}

static void restore_choice(const Move *move, const Sources *yours, const Sources *base,
                           const Sources *finished, const Choice *choice)
{
    Sources program = sources_read_program(move->workspace);
    FREED char *chosen = chosen_in(yours, choice);
    FREED char *given = chosen_in(base, choice);
    FREED char *courses = chosen_in(finished, choice);
    FREED char *now = chosen_in(&program, choice);
    const bool is_own = *chosen && strcmp(chosen, given) != 0 && strcmp(chosen, courses) != 0;
    if (is_own && !*now)
        note_in_todo(move, &program, finished, choice, chosen);
    else if (is_own && strcmp(now, courses) == 0)
        replace(move, find_arguments(&program, choice, &(Piece){0}), chosen, !has_names(chosen),
                choice->what);
    sources_free(&program);
}

static bool is_literal(const char *text, Token token)
{
    return strchr("0123456789\"", text[token.start]) != NULL;
}

static bool differ_in_literals_only(const char *one, const char *other)
{
    Token a = token_after(one, 0), b = token_after(other, 0);
    bool differ = false;
    for (; a.end > a.start && b.end > b.start;
         a = token_after(one, a.end), b = token_after(other, b.end)) {
        FREED char *word = text_format("%.*s", (int)(a.end - a.start), one + a.start);
        if (!token_is(other, b, word) && !(is_literal(one, a) && is_literal(other, b)))
            return false;
        differ |= !token_is(other, b, word);
    }
    return differ && a.end == a.start && b.end == b.start;
}

// Those whole lines, if the file has them just once.
static Span find_lines(const Source *file, const char *lines)
{
    FREED char *after_a_line = text_format("\n%s", lines);
    FREED char *wanted = source_with_line_ends(file, after_a_line);
    const char *at = strstr(file->text, wanted);
    if (!at || strstr(at + 1, wanted))
        return (Span){0};
    const size_t start = (size_t)(at - file->text);
    return (Span){file, start + strcspn(wanted, "\n") + 1, start + strlen(wanted)};
}

// In C, one part of a larger change could compile and be wrong, so only other values are taken.
static void restore_lines(const Move *move, const Source *base, const char *heir, const char *old,
                          const char *own)
{
    Sources there = {0};
    sources_read(&there, move->workspace, heir);
    const bool is_safe = !name_is_glsl(heir) && differ_in_literals_only(old, own);
    const Span span = there.count == 1 ? find_lines(there.list, old) : (Span){0};
    if (span.file && find_lines(base, old).file && (is_safe || name_is_glsl(heir))) {
        FREED char *with = source_with_line_ends(span.file, own);
        FREED char *what = text_format("line %u", source_line(span.file, span.start));
        if (!find_lines(span.file, own).file)
            replace(move, span, with, is_safe, what);
    }
    sources_free(&there);
}

static int count_lines(const char *text)
{
    int count = 0;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

// As many lines for as many are taken one by one.
static void restore_hunk(const Move *move, const Source *base, const char *heir, char *old,
                         char *own)
{
    if (count_lines(old) != count_lines(own)) {
        restore_lines(move, base, heir, old, own);
        return;
    }
    while (*old) {
        FREED char *old_line = text_format("%s\n", strsep(&old, "\n"));
        FREED char *own_line = text_format("%s\n", strsep(&own, "\n"));
        restore_lines(move, base, heir, old_line, own_line);
    }
}

// The same file or, for one that the lab does without, its new file of the same kind.
static const char *heir_of(const Move *move, const Sources *bases, const char *name)
{
    if (sources_find(&move->next, name))
        return name;
    for (const Source *file = move->next.list; file < move->next.list + move->next.count; file++)
        if (name_is_glsl(name) && text_ends_with(file->name, strrchr(name, '.')) &&
            !sources_find(bases, file->name))
            return file->name;
    return NULL;
}

static void restore_changes(const Move *move, const Source *base, const Source *yours,
                            const char *heir)
{
    FREED char *text = source_plain_text(yours);
    Sources versions = {0};
    sources_set(&versions, "base", base->text);
    sources_set(&versions, "yours", text);
    sources_write(&versions, move->scratch);
    sources_free(&versions);
    FREED char *changes = NULL;
    if (shell_run(&changes, "LC_ALL=C diff \"$1/base\" \"$1/yours\"", move->scratch, NULL) > 1)
        give_up("diff failed on %s. Run this again.", yours->name);

    for (char *rest = changes; rest && *rest;) {
        FREED char *old = NULL;
        FREED char *own = NULL;
        strsep(&rest, "\n"); // the line numbers
        while (rest && *rest && strchr("<>-\\", *rest)) {
            const char *line = strsep(&rest, "\n");
            if (*line == '<' || *line == '>')
                text_append(*line == '<' ? &old : &own, "%s\n", line + 2);
        }
        if (old && own && !strstr(old, TODO_MARK))
            restore_hunk(move, base, heir, old, own);
    }
}

void personal_edits_restore(const Move *move, const Sources *finished)
{
    Sources program = unmoved_program(), bases = unmoved_base();
    for (size_t i = 0; i < LENGTH_OF(choices) && bases.count > 0; i++)
        restore_choice(move, &program, &bases, finished, &choices[i]);
    for (const Source *base = bases.list; base < bases.list + bases.count; base++) {
        const Source *yours = sources_find(&program, base->name);
        const char *heir = heir_of(move, &bases, base->name);
        if (yours && heir && (name_is_glsl(heir) || name_is_c_or_header(heir)) &&
            source_is_text(yours) && !source_equals(yours, base) &&
            !source_equals(base, sources_find(&move->next, heir)))
            restore_changes(move, base, yours, heir);
    }
    sources_free(&program);
    sources_free(&bases);
}
