#include "outline.h"

#include "text.h"
#include "tokens.h"

#include <stdlib.h>
#include <string.h>

#define MOST_BYTES (512 << 10)

static bool is_word(const char *text, Token token, const char *word)
{
    return token.end - token.start == strlen(word) &&
           strncmp(text + token.start, word, strlen(word)) == 0;
}

static bool is_balanced(const char *text)
{
    int depth = 0;
    for (Token token = {0}; depth >= 0 && text[(token = token_after(text, token.end)).start];)
        depth += (text[token.start] == '{') - (text[token.start] == '}');
    return depth == 0;
}

static bool is_at_margin(const char *text, Token token)
{
    return token.start == 0 || text[token.start - 1] == '\n';
}

// Where braces do not pair up, the layout tells: a function ends with a brace at the margin, or
// before the next name that is there.
static size_t block_end(const char *text, Token open, bool by_layout)
{
    size_t end = open.end;
    Token token;
    for (int depth = 1; depth > 0 && text[(token = token_after(text, end)).start];) {
        const char first = text[token.start];
        if (!by_layout)
            depth += (first == '{') - (first == '}');
        else if (is_at_margin(text, token) && first == '}')
            depth = 0;
        else if (is_at_margin(text, token) && token_is_name(text, token) && text[token.end] != ':')
            break;
        end = token.end;
    }

    // A brace too many belongs to what it follows.
    while (by_layout && text[(token = token_after(text, end)).start] == '}')
        end = token.end;
    return end;
}

static Piece read_directive(const char *text, Token token, Token *name)
{
    const Token word = token_after(text, token.start + 1);
    const bool is_macro = word.end < token.end && is_word(text, word, "define");
    if (is_macro)
        *name = token_after(text, word.end);
    return (Piece){.kind = is_macro ? MACRO : DIRECTIVE, .body = token.end, .end = token.end};
}

// The name is the last before the first bracket, "=" or ";".
static Piece read_declaration(const char *text, Token token, bool by_layout, Token *name)
{
    const bool is_typedef = is_word(text, token, "typedef");
    Piece piece = {.kind = token_is_name(text, token) ? DATA : JUNK};
    bool is_named = false, has_value = false, has_block = false;
    for (char before = 0; text[token.start] && before != ';';
         token = token_after(text, piece.end)) {
        const char first = text[token.start];
        piece.body = piece.end = first == '{' ? block_end(text, token, by_layout) : token.end;
        if (first == '{' && before == ')' && !has_value) {
            piece.kind = FUNCTION;
            piece.body = token.start;
            return piece;
        }
        if (first == '{' && !is_named) {
            has_block = true;
            *name = (Token){0};
        }
        piece.is_static |= is_word(text, token, "static");
        if (!is_named && token_is_name(text, token))
            *name = token;
        if (!is_named && first == '(' && piece.kind == DATA)
            piece.kind = PROTOTYPE;
        is_named |= strchr("([=;", first) != NULL;
        has_value |= first == '=';
        before = first;
    }
    if (is_typedef || (has_block && name->end == 0))
        piece.kind = TYPE;
    else if (text[piece.end - 1] != ';')
        piece.kind = JUNK;
    return piece;
}

static void add_piece(Outline *outline, const Source *source, Piece piece, size_t start, char *name)
{
    piece.source = source;
    piece.start = start;
    piece.name = name;
    piece.words = tokens_spell(source->text, start, piece.end);
    outline->list[outline->count++] = piece;
}

static void read_source(Outline *outline, const Source *source)
{
    const char *text = source->text;
    if (strncmp(source->name, "shaders/", 8) == 0) {
        const Piece piece = {.kind = SHADER, .body = strlen(text), .end = strlen(text)};
        add_piece(outline, source, piece, 0, text_format("%s", source->name + 8));
        return;
    }
    const bool by_layout = !is_balanced(text);
    for (Token token = token_after(text, 0); text[token.start] && outline->count < MAX_PIECES;) {
        Token name = {0};
        const Piece piece = text[token.start] == '#'
                                ? read_directive(text, token, &name)
                                : read_declaration(text, token, by_layout, &name);
        add_piece(outline, source, piece, token.start,
                  text_format("%.*s", (int)(name.end - name.start), text + name.start));
        token = token_after(text, piece.end);
    }
}

Outline outline_read(const Sources *sources)
{
    Outline outline = {.list = calloc(MAX_PIECES, sizeof(Piece))};
    if (!outline.list)
        give_up("out of memory");
    size_t bytes = 0;
    for (int i = 0; i < sources->count && !outline.is_cut; i++) {
        bytes += strlen(sources->list[i].text);
        if (bytes <= MOST_BYTES)
            read_source(&outline, &sources->list[i]);
        outline.is_cut = bytes > MOST_BYTES || outline.count == MAX_PIECES;
    }
    return outline;
}

void outline_free(Outline *outline)
{
    for (int i = 0; i < outline->count; i++) {
        free(outline->list[i].name);
        free(outline->list[i].words);
    }
    free(outline->list);
    *outline = (Outline){0};
}

const Piece *outline_find(const Outline *outline, PieceKind kind, const char *name,
                          const char *file)
{
    for (const Piece *piece = outline->list; piece < outline->list + outline->count; piece++)
        if (*name && piece->kind == kind && strcmp(piece->name, name) == 0 &&
            (!file || strcmp(piece->source->name, file) == 0))
            return piece;
    return NULL;
}

bool piece_mentions(const Piece *piece, const char *name)
{
    if (!*name || piece->kind == PROTOTYPE || piece->kind == SHADER ||
        strcmp(piece->name, name) == 0)
        return false;
    for (const char *at = piece->words; (at = strstr(at + 1, name));)
        if (at[-1] == ' ' && at[strlen(name)] == ' ')
            return true;
    return false;
}

bool outline_mentions(const Outline *outline, const char *name)
{
    for (int i = 0; i < outline->count; i++)
        if (piece_mentions(&outline->list[i], name))
            return true;
    return false;
}

// Its types, without the names of its parameters and the words that make no odds to a caller.
static char *signature(const Piece *piece)
{
    const char *text = piece->source->text;
    char *types = text_format("%s", "");
    for (Token token = token_after(text, piece->start), next; token.start < piece->body;
         token = next) {
        next = token_after(text, token.end);
        const bool is_last = strchr(",)", text[next.start]) && token_is_name(text, token);
        if (!is_last && !is_word(text, token, "const") && !is_word(text, token, "static") &&
            !is_word(text, token, "inline"))
            text_append(&types, "%.*s ", (int)(token.end - token.start), text + token.start);
    }
    return types;
}

bool piece_has_same_signature(const Piece *one, const Piece *other)
{
    FREED char *first = signature(one);
    FREED char *second = signature(other);
    return strcmp(first, second) == 0;
}

unsigned source_line(const Source *source, size_t offset)
{
    unsigned line = 1;
    for (size_t at = 0; at < offset; at++)
        line += source->text[at] == '\n';
    return line;
}
