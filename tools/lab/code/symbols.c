#include "symbols.h"

#include "common.h"
#include "digest.h"
#include "filenames.h"
#include "list.h"
#include "text.h"
#include "tokens.h"

typedef struct {
    Symbols symbols;
    char *includes_end;
    int braces, brackets, conditions;
    bool is_private;
    uint64_t word, called; // the token before, if it is a name; the name before the last "("
    char sign;             // the token before, if it is not
} Reader;

static void add(Words *words, uint64_t word)
{
    words->list = list_with_room(words->list, words->count, sizeof word);
    words->list[words->count++] = word;
}

static int compare(const void *a, const void *b)
{
    const uint64_t *left = a, *right = b;
    return (*left > *right) - (*left < *right);
}

static void settle(Words *words)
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

static bool starts(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static void mention(Reader *reader, const char *text, Token token)
{
    add(&reader->symbols.mentioned,
        digest_add(DIGEST_START, text + token.start, token.end - token.start));
}

static void read_directive(Reader *reader, const char *text, Token directive)
{
    FREED char *line = tokens_in_line(text, directive.start + 1, directive.end);
    for (Token token = {0}; line[(token = token_after(line, token.end)).start];)
        if (token_is_name(line, token))
            mention(reader, line, token);

    const char *at = line + strspn(line, " ");
    reader->conditions += starts(at, "if") - (starts(at, "endif") && reader->conditions > 0);
    const char *quote = starts(at, "include") ? strpbrk(at, "\"<") : NULL;
    FREED char *path =
        quote ? text_format("%.*s", (int)strcspn(quote + 1, "\">"), quote + 1) : NULL;
    if (path)
        reader->includes_end = stpcpy(stpcpy(reader->includes_end, name_of(path)), "/");
}

static void read_word(Reader *reader, const char *text, Token token)
{
    const char *at = text + token.start;
    const size_t length = token.end - token.start;
    mention(reader, text, token);
    if (reader->braces + reader->brackets == 0 && length == strlen("static"))
        reader->is_private |= starts(at, "static") || starts(at, "inline");

    // A name in capitals is a macro's, and what that defines cannot be seen.
    const bool is_macro = strspn(at, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_") == length;
    reader->word = is_macro ? 0 : digest_add(DIGEST_START, at, length);
    reader->sign = '\0';
}

static void read_sign(Reader *reader, char sign)
{
    const bool outside = reader->braces + reader->brackets == 0;
    if (outside && sign == '(')
        reader->called = reader->word;
    if (outside && sign == '{' && reader->sign == ')' && reader->called) {
        add(&reader->symbols.functions, reader->called);
        if (!reader->is_private)
            add(&reader->symbols.exported, reader->called);
        if (!reader->is_private && reader->conditions == 0)
            add(&reader->symbols.certain, reader->called);
    }
    reader->braces += (sign == '{') - (sign == '}' && reader->braces > 0);
    reader->brackets += (sign == '(') - (sign == ')' && reader->brackets > 0);
    if (reader->braces == 0 && (sign == ';' || sign == '}')) {
        reader->is_private = false;
        reader->brackets = 0;
    }
    reader->word = 0;
    reader->sign = sign;
}

Symbols symbols_read(const char *text)
{
    Reader reader = {.symbols.includes = allocate(strlen(text) + 2, 1)};
    reader.includes_end = stpcpy(reader.symbols.includes, "/");
    for (Token token = {0}; text[(token = token_after(text, token.end)).start];) {
        if (text[token.start] == '#')
            read_directive(&reader, text, token);
        else if (token_is_name(text, token))
            read_word(&reader, text, token);
        else
            read_sign(&reader, text[token.start]);
    }
    settle(&reader.symbols.functions);
    settle(&reader.symbols.exported);
    settle(&reader.symbols.certain);
    settle(&reader.symbols.mentioned);
    return reader.symbols;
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
