#include "symbols.h"

#include "c_tokens.h"
#include "digest.h"
#include "filenames.h"
#include "list.h"
#include "outline.h"
#include "text.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text;
    size_t at;
    int conditions; // the #ifs that are open there
    Symbols symbols;
    char *includes_end;
} Reader;

static void add(Words *words, const char *text, Token name)
{
    words->list = list_with_room(words->list, words->count, sizeof *words->list);
    words->list[words->count++] =
        digest_add(DIGEST_START, text + name.start, name.end - name.start);
}

static int compare(const void *a, const void *b)
{
    const uint64_t *left = a, *right = b;
    return (*left > *right) - (*left < *right);
}

static void sort_unique(Words *words)
{
    if (words->count == 0)
        return;
    qsort(words->list, words->count, sizeof *words->list, compare);
    size_t kept = 1;
    for (size_t i = 1; i < words->count; i++)
        if (words->list[i] != words->list[kept - 1])
            words->list[kept++] = words->list[i];
    words->count = kept;
}

static void read_directive(Reader *reader, Token directive)
{
    FREED char *line = tokens_in_line(reader->text, directive.start + 1, directive.end);
    for (Token token = {0}; line[(token = token_after(line, token.end)).start];)
        if (token_is_name(line, token))
            add(&reader->symbols.mentioned, line, token);

    const char *at = line + strspn(line, " ");
    reader->conditions +=
        text_starts_with(at, "if") - (text_starts_with(at, "endif") && reader->conditions > 0);
    const char *quote = text_starts_with(at, "include") ? strpbrk(at, "\"<") : NULL;
    FREED char *path =
        quote ? text_format("%.*s", (int)strcspn(quote + 1, "\">"), quote + 1) : NULL;
    if (path)
        reader->includes_end = stpcpy(stpcpy(reader->includes_end, name_of(path)), "/");
}

static void read_names_up_to(Reader *reader, size_t end)
{
    const char *text = reader->text;
    for (Token token; (token = token_after(text, reader->at)).start < end; reader->at = token.end)
        if (text[token.start] == '#')
            read_directive(reader, token);
        else if (token_is_name(text, token))
            add(&reader->symbols.mentioned, text, token);
}

Symbols symbols_read(const char *text)
{
    Reader reader = {.text = text, .symbols.includes = list_new(strlen(text) + 2, 1)};
    Symbols *symbols = &reader.symbols;
    reader.includes_end = stpcpy(symbols->includes, "/");
    for (Piece piece = {0}; piece_next(text, &piece);) {
        // A name in capitals is a macro's, and what that defines cannot be seen.
        const Token name = piece.name_at;
        if (piece.kind != FUNCTION ||
            strspn(text + name.start, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_") >= name.end - name.start)
            continue;
        read_names_up_to(&reader, piece.body);
        const bool is_exported = !piece.is_static && !piece.is_inline;
        add(&symbols->functions, text, name);
        if (is_exported)
            add(&symbols->exported, text, name);
        if (is_exported && reader.conditions == 0)
            add(&symbols->certain, text, name);
    }
    read_names_up_to(&reader, strlen(text));
    sort_unique(&symbols->functions);
    sort_unique(&symbols->exported);
    sort_unique(&symbols->certain);
    sort_unique(&symbols->mentioned);
    return *symbols;
}

void symbols_free(Symbols *symbols)
{
    free(symbols->functions.list);
    free(symbols->exported.list);
    free(symbols->certain.list);
    free(symbols->mentioned.list);
    free(symbols->includes);
}

bool words_have(const Words *words, uint64_t word)
{
    return words->count > 0 && bsearch(&word, words->list, words->count, sizeof word, compare);
}

bool words_have_name(const Words *words, const char *name)
{
    return words_have(words, digest_add(DIGEST_START, name, strlen(name)));
}

size_t words_shared(const Words *a, const Words *b)
{
    if (a->count > b->count)
        return words_shared(b, a);
    size_t shared = 0;
    for (size_t i = 0; i < a->count; i++)
        shared += words_have(b, a->list[i]);
    return shared;
}
