#include "names.h"

#include "list.h"
#include "text.h"

#include <ctype.h>
#include <limits.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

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
        const int length = mbtowc(&letter, at, strlen(at));
        if (length < 1)
            *out++ = *at;
        else if (iswalnum((wint_t)letter))
            out += wctomb(out, (wchar_t)towlower((wint_t)letter));
        at += length < 1 ? 1 : length;
    }
    uselocale(before);
    return key;
}

static bool is_accented(char c)
{
    return (c & 0x80) || c == '?';
}

// With a space on each side of each. A file's name has no "/" or "'", so those join a word.
static char *words_of(const char *name)
{
    char *words = text_format(" %s ", name), *out = words;
    for (const char *at = words; *at; at++)
        if (!strchr("/'", *at))
            *out++ =
                (char)(isalpha((unsigned char)*at) || is_accented(*at) ? tolower((unsigned char)*at)
                                                                       : ' ');
    *out = '\0';
    return words;
}

int name_words_within(const char *part, const char *whole)
{
    FREED char *wanted = words_of(part);
    FREED char *known = words_of(whole);
    int count = 0;
    char *rest = wanted;
    for (const char *word; (word = strtok_r(NULL, " ", &rest));) {
        FREED char *spaced = text_format(" %s ", word);
        bool has_accent = false;
        for (const char *at = word; *at; at++)
            has_accent = has_accent || is_accented(*at);
        if (strstr(known, spaced))
            count++;
        else if (!has_accent)
            return 0;
    }
    return count;
}
