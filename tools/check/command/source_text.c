#include "source_text.h"

#include "files.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define MOST_BYTES (4 << 20)

char *source_read(const char *path)
{
    char *source = *path ? file_read(path, MOST_BYTES, NULL) : NULL;
    if (!source)
        return text_format("%s", "");
    char *out = source;
    for (const char *at = source + (strncmp(source, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0); *at; at++)
        if (at[0] != '\r' || at[1] != '\n')
            *out++ = (char)(*at == '\r' ? '\n' : *at);
    *out = '\0';
    return source;
}

static const char *start_of_line(const char *source, unsigned line)
{
    for (; line > 1 && *source; source++)
        line -= *source == '\n';
    return source;
}

char *source_line(const char *source, unsigned line)
{
    const char *start = start_of_line(source, line);
    start += strspn(start, " \t");
    size_t length = strcspn(start, "\n");
    while (length > 0 && isspace((unsigned char)start[length - 1]))
        length--;
    return text_format("%.*s", (int)length, start);
}

// Comments and quoted text become spaces.
static void blank_out(char *at)
{
    while (*at) {
        char *end = at + 1;
        if (at[0] == '/' && at[1] == '/') {
            end = strchrnul(at, '\n');
        } else if (at[0] == '/' && at[1] == '*') {
            end = strstr(at + 2, "*/") ? strstr(at + 2, "*/") + 2 : at + strlen(at);
        } else if (*at == '"' || *at == '\'') {
            while (*end && *end != *at && *end != '\n')
                end += end[0] == '\\' && end[1] ? 2 : 1;
            end += *end == *at;
        } else {
            at++;
            continue;
        }
        for (; at < end; at++)
            *at = *at == '\n' ? '\n' : ' ';
    }
}

// Which side of an #if was compiled is not known, so neither counts.
static void blank_out_conditionals(char *line)
{
    for (int depth = 0; *line; line += *line == '\n') {
        const char *word = line + strspn(line, " \t");
        word = *word == '#' ? word + 1 + strspn(word + 1, " \t") : "";
        depth += (strncmp(word, "if", 2) == 0) - (strncmp(word, "endif", 5) == 0);
        for (; *line && *line != '\n'; line++)
            *line = (char)(depth > 0 ? ' ' : *line);
    }
}

static bool is_word_character(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

static bool has_word(const char *start, const char *end, const char *word)
{
    const size_t length = strlen(word);
    for (const char *at = start; (at = strstr(at, word)) && at < end; at++)
        if (!is_word_character(at[length]))
            return true;
    return false;
}

// `at` is just after the member's name. A member of it may follow.
static bool is_assigned(const char *at)
{
    if (is_word_character(*at))
        return false;
    while (is_word_character(*at) || *at == '.')
        at++;
    at += strspn(at, " \t");
    at += *at == '|';
    return at[0] == '=' && at[1] != '=';
}

// The start of the line that opens the braces around `at`.
static const char *opening_line(const char *code, const char *at, const char **brace)
{
    for (int depth = 1; at > code && depth > 0;) {
        at--;
        depth += (*at == '}') - (*at == '{');
    }
    *brace = at;
    while (at > code && at[-1] != '\n')
        at--;
    return at;
}

typedef struct {
    const char *code, *owner;
    const char *first, *last; // of the function
} Search;

// Whether the constant that is defined before this brace is named after it.
static bool is_used(const char *line, const char *brace)
{
    const char *end = brace;
    while (end > line && !is_word_character(end[-1]))
        end--;
    const char *start = end;
    while (start > line && is_word_character(start[-1]))
        start--;
    FREED char *name = text_format("%.*s", (int)(end - start), start);
    return *name && has_word(brace, brace + strlen(brace), name);
}

// `dot` begins ".member =". The type has to be named nearby, or it may be another struct's.
static bool is_owners(const Search *search, const char *dot, bool local)
{
    const bool inside = dot >= search->first && dot < search->last;
    if (inside != local)
        return false;
    if (is_word_character(dot[-1]) || dot[-1] == ']') // as in info.member
        return local && has_word(search->first, dot, search->owner);
    const char *brace;
    const char *line = opening_line(search->code, dot, &brace);
    if (line[strspn(line, " \t")] == '{') // an element of an array
        line = opening_line(search->code, brace, &brace);
    return has_word(line, brace, search->owner) &&
           (local || (!isspace((unsigned char)*line) && is_used(line, brace)));
}

// How many lines set it. `found` gets the last.
static unsigned count_settings(const Search *search, const char *member, bool local,
                               const char **found)
{
    unsigned count = 0;
    for (const char *at = search->code + 1; (at = strstr(at, member)); at++)
        if (is_assigned(at + strlen(member)) && is_owners(search, at, local)) {
            *found = at;
            count++;
        }
    return count;
}

unsigned source_find_member(const char *source, const char *field, unsigned first, unsigned last)
{
    const char *member = strchr(field, '.'), *found = NULL;
    if (!member || !*source || first == 0)
        return 0;
    FREED char *owner = text_format("%.*s", (int)(member - field), field);
    FREED char *code = text_format("%s", source);
    blank_out(code);
    blank_out_conditionals(code);
    const Search search = {code, owner, start_of_line(code, first), start_of_line(code, last + 1)};
    const bool local = has_word(search.first, search.last, owner);
    if (count_settings(&search, member, local, &found) != 1)
        return 0;
    unsigned line = 1;
    for (const char *at = code; at < found; at++)
        line += *at == '\n';
    return line;
}
