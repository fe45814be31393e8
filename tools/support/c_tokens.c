#include "c_tokens.h"

#include "text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool is_of_word(char letter)
{
    return isalnum((unsigned char)letter) || letter == '_' || (unsigned char)letter >= 0x80;
}

static size_t line_end(const char *text, size_t at)
{
    while (text[at] && text[at] != '\n')
        at += text[at] == '\\' && text[at + 1] ? 2 : 1;
    return at;
}

static size_t after_comment(const char *text, size_t at)
{
    if (text[at] != '/' || (text[at + 1] != '/' && text[at + 1] != '*'))
        return at;
    if (text[at + 1] == '/')
        return line_end(text, at);
    const char *end = strstr(text + at + 2, "*/");
    return end ? (size_t)(end + 2 - text) : at + strlen(text + at);
}

static size_t after_blanks(const char *text, size_t at)
{
    for (size_t before = at + 1; before != at; at = after_comment(text, at)) {
        before = at;
        at += strspn(text + at, " \t\r\n\f\v\\");
    }
    return at;
}

// A quotation that is left open ends with its line.
static size_t after_plain(const char *text, size_t at)
{
    const char first = text[at++];
    if (first == '"' || first == '\'') {
        while (text[at] && text[at] != first && text[at] != '\n')
            at += text[at] == '\\' && text[at + 1] ? 2 : 1;
        return at + (text[at] == first);
    }
    while (is_of_word(first) && is_of_word(text[at]))
        at++;
    return at;
}

static size_t after_directive(const char *text, size_t at)
{
    while (text[at] && text[at] != '\n') {
        const size_t next = after_comment(text, at);
        if (next > at)
            at = next;
        else
            at = text[at] == '\\' && text[at + 1] ? at + 2 : after_plain(text, at);
    }
    return at;
}

static Token next_token(const char *text, size_t at, bool whole_directives)
{
    at = after_blanks(text, at);
    if (!text[at])
        return (Token){at, at};
    return (Token){at, whole_directives && text[at] == '#' ? after_directive(text, at)
                                                           : after_plain(text, at)};
}

static bool is_directive(const char *text, Token token, const char *start)
{
    const char *word = text + token.start + 1;
    return text[token.start] == '#' &&
           strncmp(word + strspn(word, " \t"), start, strlen(start)) == 0;
}

Token token_after(const char *text, size_t at)
{
    Token token = next_token(text, at, true);
    FREED char *words =
        is_directive(text, token, "if") ? tokens_normalised(text, token.start, token.end) : NULL;
    for (int depth = words && strcmp(words, " # if 0 ") == 0; depth > 0 && text[token.start];) {
        token = next_token(text, token.end, true);
        depth += is_directive(text, token, "if");
        depth -=
            is_directive(text, token, "endif") || (depth == 1 && is_directive(text, token, "el"));
    }
    return token;
}

bool token_is(const char *text, Token token, const char *word)
{
    return token.end - token.start == strlen(word) && text_starts_with(text + token.start, word);
}

bool token_is_name(const char *text, Token token)
{
    return is_of_word(text[token.start]) && !isdigit((unsigned char)text[token.start]);
}

static char *join(const char *text, size_t start, size_t end, bool as_code)
{
    char *joined = malloc(2 * (end - start) + 2);
    if (!joined)
        give_up("out of memory");
    char *out = joined;
    for (Token token; (token = next_token(text, start, false)).start < end; start = token.end) {
        if (!as_code || token.start > start)
            *out++ = ' ';

        // No word of a quotation is to be taken for a name.
        for (size_t at = token.start; at < token.end && at < end; at++)
            *out++ = (char)(!as_code && text[at] == ' ' ? '~' : text[at]);
    }
    if (!as_code)
        *out++ = ' ';
    *out = '\0';
    return joined;
}

char *tokens_normalised(const char *text, size_t start, size_t end)
{
    return join(text, start, end, false);
}

char *tokens_in_line(const char *text, size_t start, size_t end)
{
    return join(text, start, end, true);
}

char *tokens_blank_out(const char *text)
{
    char *code = text_format("%s", text);
    for (char *at = code; *at; at++)
        *at = *at == '\n' ? '\n' : ' ';
    int depth = 0;
    for (Token token = {0}; text[(token = next_token(text, token.end, false)).start];) {
        depth += is_directive(text, token, "if") - is_directive(text, token, "endif");
        if (depth <= 0 && !strchr("\"'", text[token.start]))
            memcpy(code + token.start, text + token.start, token.end - token.start);
    }
    return code;
}
