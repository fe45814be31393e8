#include "transplant.h"

#include "text.h"

#include <stdlib.h>
#include <string.h>

static void splice(char **text, size_t start, size_t end, const char *with)
{
    char *spliced = text_format("%.*s%s%s", (int)start, *text, with, *text + end);
    free(*text);
    *text = spliced;
}

// Where the comment above it starts.
static size_t top_of(const char *text, const Piece *piece)
{
    const char *top = line_start(text, text + piece->start);
    while (top > text && text_starts_with(line_start(text, top - 1), "//"))
        top = line_start(text, top - 1);
    return (size_t)(top - text);
}

static char *text_from(const Piece *piece, size_t start, const char *ending)
{
    return text_format("%.*s%s", (int)(piece->end - start), piece->source->text + start, ending);
}

static bool uses(const char *text, const Piece *user, const Piece *used)
{
    FREED char *words = tokens_normalised(text, user->start, user->end);
    FREED char *name = text_format(" %s ", used->name);
    return *used->name && strstr(words, name);
}

static bool is_in_reach(const Outline *program, const Piece *piece, const char *file)
{
    for (const Piece *other = program->list; other < program->list + program->count; other++)
        if (strcmp(other->name, piece->name) == 0 &&
            (strcmp(other->source->name, file) == 0 || text_ends_with(other->source->name, ".h")))
            return true;
    return false;
}

// Before the first piece that uses it, if one does.
static void add_helper(char **text, const Piece *helper)
{
    FREED char *own = text_from(helper, top_of(helper->source->text, helper), "\n\n");
    for (Piece user = {0}; piece_next(*text, &user);)
        if (uses(*text, &user, helper)) {
            splice(text, top_of(*text, &user), top_of(*text, &user), own);
            return;
        }
}

static void add_include(char **text, const Piece *directive)
{
    FREED char *line = text_from(directive, directive->start, "\n");
    const char *first = strstr(*text, "#include");
    if (!first || !text_starts_with(line, "#include") || strstr(*text, line))
        return;
    const size_t at = (size_t)(first - *text) + strcspn(first, "\n") + 1;
    splice(text, at, at, line);
}

// It names a library's header, or one that the program still has.
static bool can_include(const Outline *program, const Piece *directive)
{
    const char *quote = strchr(directive->words, '"');
    FREED char *name =
        quote ? text_format("src/%.*s", (int)strcspn(quote + 1, "\""), quote + 1) : NULL;
    for (int i = 0; name && i < program->count; i++)
        if (strcmp(program->list[i].source->name, name) == 0)
            return true;
    return !name;
}

static void put_function(char **text, const Piece *function)
{
    FREED char *own = text_from(function, function->start, "");
    for (Piece piece = {0}; piece_next(*text, &piece);)
        if (piece.kind == FUNCTION && token_is(*text, piece.name_at, function->name)) {
            splice(text, piece.start, piece.end, own);
            return;
        }
    text_append(text, "\n%s\n", own);
}

static bool is_beside(const Piece *piece, const Piece *const *functions, int count)
{
    for (int i = 0; i < count; i++)
        if (functions[i] == piece)
            return false;
    for (int i = 0; i < count; i++)
        if (functions[i]->source == piece->source)
            return true;
    return false;
}

char *transplant(const Source *file, const Piece *const *functions, int count, const Outline *yours,
                 const Outline *program)
{
    char *text = text_format("%s", file->text);
    for (int i = 0; i < count; i++)
        put_function(&text, functions[i]);

    // From the last, since a helper comes after those that it uses.
    for (int i = yours->count - 1; i >= 0; i--) {
        const Piece *piece = &yours->list[i];
        if (!is_beside(piece, functions, count))
            continue;
        if (piece->kind == DIRECTIVE && can_include(program, piece))
            add_include(&text, piece);
        else if (*piece->name && !is_in_reach(program, piece, file->name))
            add_helper(&text, piece);
    }
    return text;
}
