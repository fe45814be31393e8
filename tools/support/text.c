#include "text.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LINE_WIDTH 100

#ifdef __APPLE__
#define program_invocation_short_name getprogname()
#endif

void give_up(const char *format, ...)
{
    fflush(stdout);
    fprintf(stderr, "%s: ", program_invocation_short_name);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    exit(EXIT_CANNOT);
}

void text_free(char **text)
{
    free(*text);
}

static char *format_list(const char *format, va_list arguments)
{
    char *text;
    if (vasprintf(&text, format, arguments) < 0)
        give_up("out of memory");
    return text;
}

char *text_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_list(format, arguments);
    va_end(arguments);
    return text;
}

void text_append(char **text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    FREED char *more = format_list(format, arguments);
    va_end(arguments);
    FREED char *before = *text;
    *text = text_format("%s%s", before ? before : "", more);
}

// The length of the printable UTF-8 character at `at`, or 0.
static size_t character_length(const unsigned char *at, size_t left)
{
    if (at[0] < 0x80)
        return (at[0] >= ' ' && at[0] != 0x7F) || at[0] == '\n' || at[0] == '\t';
    const size_t length = at[0] >= 0xF0 ? 4 : at[0] >= 0xE0 ? 3 : 2;
    if (at[0] < 0xC2 || at[0] > 0xF4 || length > left)
        return 0;
    unsigned long code = at[0] & (0x7Fu >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3Fu);
    }
    static const unsigned long lowest[] = {0, 0, 0xA0, 0x800, 0x10000};
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= lowest[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

char *text_clean(const char *bytes, size_t length)
{
    char *clean = malloc(3 * length + 1);
    if (!clean)
        give_up("out of memory");
    char *out = clean;
    for (size_t at = 0; at < length;) {
        const size_t good = character_length((const unsigned char *)bytes + at, length - at);
        if (good)
            out = (char *)memcpy(out, bytes + at, good) + good;
        else if (bytes[at] != '\r')
            out = stpcpy(out, REPLACEMENT_CHARACTER);
        at += good ? good : 1;
    }
    *out = '\0';
    return clean;
}

void text_store(char *array, size_t size, const char *text)
{
    char *clean = text_clean(text, strlen(text));
    size_t length = strlen(clean) < size ? strlen(clean) : size - 1;
    while (length > 0 && ((unsigned char)clean[length] & 0xC0) == 0x80)
        length--;
    snprintf(array, size, "%.*s", (int)length, clean);
    free(clean);
}

char *text_quote(const char *word)
{
    const char *plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./:,+=";
    if (*word && word[strspn(word, plain)] == '\0')
        return text_format("%s", word);
    char *quoted = text_format("'");
    for (; *word; word++)
        text_append(&quoted, *word == '\'' ? "%c\\''" : "%c", *word);
    text_append(&quoted, "'");
    return quoted;
}

char *text_replace(const char *text, const char *old, const char *with)
{
    char *replaced = NULL;
    for (const char *found; (found = strstr(text, old)); text = found + strlen(old))
        text_append(&replaced, "%.*s%s", (int)(found - text), text, with);
    text_append(&replaced, "%s", text);
    return replaced;
}

bool text_has_word(const char *words, const char *word)
{
    FREED char *list = text_format(" %s ", words);
    FREED char *spaced = text_format(" %s ", word);
    return !strchr(word, ' ') && strstr(list, spaced);
}

const char *line_start(const char *text, const char *at)
{
    while (at > text && at[-1] != '\n')
        at--;
    return at;
}

bool text_starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

bool text_ends_with(const char *text, const char *end)
{
    return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

void text_print_wrapped(const char *label, const char *text)
{
    const int indent = (int)strlen(label);
    int column = printf("%s", label);
    while (*text) {
        const int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > LINE_WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length;
        if (*text == '\n' && text[1])
            column = printf("\n%*s", indent, "") - 1;
        text += *text != '\0';
    }
    putchar('\n');
}

const char *text_color(const char *code)
{
    const char *no_color = getenv("NO_COLOR"), *terminal = getenv("TERM");
    const bool refused = (no_color && *no_color) || (terminal && strcmp(terminal, "dumb") == 0);
    return isatty(STDOUT_FILENO) && !refused ? code : "";
}
