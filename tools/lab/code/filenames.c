#include "filenames.h"

#include "list.h"
#include "text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

const char *name_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool name_is_hidden(const char *name)
{
    return name[0] == '.' || strcmp(name, "__MACOSX") == 0;
}

bool name_is_c_or_header(const char *name)
{
    return text_ends_with(name, ".c") || text_ends_with(name, ".h");
}

bool name_is_c(const char *name)
{
    return name_is_c_or_header(name) || text_ends_with(name, ".inc") ||
           text_ends_with(name, ".inl") || text_ends_with(name, ".def");
}

bool name_is_shader(const char *name)
{
    return text_ends_with(name, ".vert") || text_ends_with(name, ".frag");
}

bool name_is_glsl(const char *name)
{
    return name_is_shader(name) || text_ends_with(name, ".glsl");
}

// The length of what comes before that ending, in any letter case; 0 if it does not end so.
static size_t before(const char *name, size_t length, const char *ending)
{
    const size_t size = strlen(ending);
    return length > size && strncasecmp(name + length - size, ending, size) == 0 ? length - size
                                                                                 : 0;
}

bool name_is_text(const char *name)
{
    return before(name, strlen(name), ".txt") > 0;
}

size_t name_archive_stem(const char *name)
{
    static const char *const endings[] = {".zip", ".7z",  ".rar", ".tar", ".tgz", ".tbz2",
                                          ".tbz", ".txz", ".gz",  ".bz2", ".xz"};
    for (size_t i = 0; i < LENGTH_OF(endings); i++) {
        const size_t stem = before(name, strlen(name), endings[i]);
        if (stem)
            return before(name, stem, ".tar") ? before(name, stem, ".tar") : stem;
    }
    return 0;
}

static size_t before_counter(const char *name, size_t length)
{
    const bool bracketed = length > 0 && name[length - 1] == ')';
    size_t at = length - bracketed;
    while (at > 0 && isdigit((unsigned char)name[at - 1]))
        at--;
    const size_t digits = length - bracketed - at;
    if (digits < 1 || digits > 2 || at < 2 || name[at - 1] != (bracketed ? '(' : '-'))
        return length;
    return at - 1 - (bracketed && at > 2 && name[at - 2] == ' ');
}

char *name_without_counter(const char *name)
{
    char *plain = text_format("%s", name);
    for (size_t at = strlen(plain); at-- > 0;) {
        if (plain[at] != '.')
            continue;
        const size_t stem = before_counter(plain, at);
        memmove(plain + stem, plain + at, strlen(plain + at) + 1);
        at = stem;
    }
    return plain;
}

char *name_as_source(const char *name)
{
    size_t length = strlen(name);
    if (name_is_text(name))
        length = before_counter(name, before(name, length, ".txt"));
    FREED char *source = text_format("%.*s", (int)length, name);
    for (char *at = strrchr(source, '.'); at && *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return name_is_c(source) || name_is_glsl(source) ? text_format("%s", source) : NULL;
}

static int count_word(const char *text, const char *word)
{
    int count = 0;
    for (const char *at = text; *word && (at = strcasestr(at, word)); at++)
        count += (at == text || !isalpha((unsigned char)at[-1])) &&
                 !isalpha((unsigned char)at[strlen(word)]);
    return count;
}

int name_old_words(const char *path)
{
    static const char *const words[] = {"old",  "backup", "backups", "bak",   "orig",
                                        "copy", "copie",  "copia",   "kopie", "previous"};
    int count = 0;
    for (size_t i = 0; i < LENGTH_OF(words); i++)
        count += count_word(path, words[i]);
    return count;
}

bool name_resembles(const char *name, const char *other)
{
    name = name_of(name), other = name_of(other);
    const char *extension = strrchr(other, '.');
    if (!extension || !before(name, strlen(name), extension))
        return false;
    FREED char *own = text_format("%.*s", (int)before(name, strlen(name), extension), name);
    FREED char *stem = text_format("%.*s", (int)(extension - other), other);
    return count_word(own, stem) > 0;
}
