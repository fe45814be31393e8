#include "fill.h"

#include "../code/filenames.h"
#include "../code/outline.h"
#include "text.h"

#include <string.h>

static bool has_file(const Sources *sources, const char *name)
{
    for (int i = 0; i < sources->count; i++)
        if (strcmp(name_of(sources->list[i].name), name_of(name)) == 0)
            return true;
    return false;
}

static bool has_words(const Outline *program, PieceKind kind, const char *words)
{
    for (const Piece *piece = program->list; piece < program->list + program->count; piece++)
        if (piece->kind == kind && strstr(piece->words, words))
            return true;
    return false;
}

// A header if it is included. Any other file if one of its functions is called, and none is
// defined.
static bool is_needed(const Outline *program, const Outline *starter, const Source *source)
{
    if (text_ends_with(source->name, ".h")) {
        FREED char *include = text_format(" include \"%s\" ", name_of(source->name));
        return has_words(program, DIRECTIVE, include);
    }
    bool is_called = false;
    for (const Piece *piece = starter->list; piece < starter->list + starter->count; piece++) {
        if (piece->source != source || piece->kind != FUNCTION || piece->is_static)
            continue;
        if (outline_find(program, FUNCTION, piece->name, NULL))
            return false;
        FREED char *call = text_format(" %s ( ", piece->name);
        is_called |= strcmp(piece->name, "main") == 0 || has_words(program, FUNCTION, call);
    }
    return is_called;
}

// Windows and macOS find a header whatever the case of its letters.
static void alias_headers_in_other_letter_case(Sources *sources)
{
    Outline program = outline_read(sources);
    Sources aliases = {0};
    for (const Piece *piece = program.list; piece < program.list + program.count; piece++) {
        static const char start[] = " # include \"";
        if (strncmp(piece->words, start, strlen(start)) != 0)
            continue;
        const char *name = piece->words + strlen(start);
        FREED char *wanted = text_format("src/%.*s", (int)strcspn(name, "\""), name);
        for (int i = 0; i < sources->count && !sources_text(sources, wanted); i++) {
            const char *real = sources->list[i].name;
            FREED char *line = text_format("#include \"%s\"\n", real + strlen("src/"));
            if (strcasecmp(real, wanted) == 0 && text_ends_with(wanted, ".h"))
                sources_set(&aliases, wanted, line);
        }
    }
    outline_free(&program);
    for (int i = 0; i < aliases.count; i++)
        sources_set(sources, aliases.list[i].name, aliases.list[i].text);
    sources_free(&aliases);
}

char *fill_from_starter(Sources *sources, const Sources *starter)
{
    Outline given = outline_read(starter);
    char *names = NULL;
    for (int before = -1; before != sources->count;) {
        before = sources->count;
        Outline program = outline_read(sources);
        const Source *next = NULL;
        for (const Source *source = starter->list; source < starter->list + starter->count && !next;
             source++)
            if (!program.is_cut && !has_file(sources, source->name) &&
                is_needed(&program, &given, source))
                next = source;
        outline_free(&program);
        if (next) {
            sources_set(sources, next->name, next->text);
            text_append(&names, "%s%s", names ? ", " : "", name_of(next->name));
        }
    }
    outline_free(&given);
    alias_headers_in_other_letter_case(sources);
    return names;
}
