#include "names.h"

#include "accents.h"
#include "list.h"
#include "text.h"

#include <limits.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

// The small letter at that place, with any accents after it. Returns the bytes read, as mbtowc
// does.
static int read_letter(wchar_t *letter, const char *at)
{
    int length = mbtowc(letter, at, strlen(at)), more;
    wchar_t next, both;
    if (length > 0)
        *letter = (wchar_t)towlower((wint_t)*letter);
    while (length > 0 && (more = mbtowc(&next, at + length, strlen(at + length))) > 0 &&
           (both = accent_compose(*letter, next))) {
        *letter = both;
        length += more;
    }
    return length;
}

// Moodle writes "&" as "amp;".
char *name_key(const char *name)
{
    static locale_t utf8;
    utf8 = utf8 ? utf8 : newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    const locale_t before = uselocale(utf8);
    FREED char *plain = text_replace(name, "amp;", "");
    char *key = list_new(strlen(plain) + 1, MB_LEN_MAX), *out = key;
    for (const char *at = plain; *at;) {
        wchar_t letter;
        const int length = read_letter(&letter, at);
        if (length < 1)
            *out++ = *at;
        else if (iswalnum((wint_t)letter))
            out += wctomb(out, letter);
        at += length < 1 ? 1 : length;
    }
    uselocale(before);
    return key;
}

// The key of each, with a space on each side.
static char *words_of(const char *name)
{
    FREED char *copy = text_format("%s", name);
    char *words = text_format(" "), *rest = copy;
    for (const char *word; (word = strtok_r(NULL, " ,-_", &rest));) {
        FREED char *key = name_key(word);
        text_append(&words, "%s ", key);
    }
    return words;
}

static bool is_within(const char *part, const char *whole)
{
    FREED char *wanted = words_of(part);
    FREED char *known = words_of(whole);
    int count = 0;
    char *rest = wanted;
    for (const char *word; (word = strtok_r(NULL, " ", &rest)); count++) {
        FREED char *spaced = text_format(" %s ", word);
        if (!strstr(known, spaced))
            return false;
    }
    return count >= 2;
}

bool names_agree(const char *one, const char *other)
{
    FREED char *key = name_key(one);
    FREED char *other_key = name_key(other);
    return (*key && strcmp(key, other_key) == 0) || is_within(one, other) || is_within(other, one);
}
