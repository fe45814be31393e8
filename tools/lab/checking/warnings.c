#include "warnings.h"

#include "list.h"
#include "text.h"

#include <ctype.h>
#include <string.h>

#define MOST_OF_LINE 220

static bool is_grave(const char *warning)
{
    static const char *const names[] = {
        "return-type",    "uninitialized", "pointer-types", "int-conversion", "implicit-",
        "dangling",       "sizeof",        "return-local",  "return-stack",   "parentheses",
        "use-after-free", "array-bounds",  "empty-body",    "misleading",     "type-limits",
    };
    const char *flag = strstr(warning, "[-W");
    for (size_t i = 0; flag && i < LENGTH_OF(names); i++)
        if (strstr(flag, names[i]))
            return true;
    return false;
}

// gcc follows a warning with "   12 | the line", and clang with that or the bare line.
static char *quoted_line(const char *next)
{
    const char *number = next + strspn(next, " ");
    const size_t digits = strspn(number, "0123456789");
    const char *code =
        digits > 0 && strncmp(number + digits, " |", 2) == 0 ? number + digits + 2 : next;
    if (!isblank((unsigned char)*code) && *code != '}')
        return text_format("%s", "");
    code += strspn(code, " \t");
    const size_t length = strcspn(code, "\n");
    return text_format("        %5.*s | %.*s\n", (int)digits, number,
                       length < MOST_OF_LINE ? (int)length : MOST_OF_LINE, code);
}

char *warnings_digest(const char *output)
{
    FREED char *copy = text_format("%s", output);
    FREED char *grave = text_format("%s", "");
    FREED char *light = text_format("%s", "");
    char *rest = copy;
    for (const char *line; (line = strsep(&rest, "\n"));) {
        if (strncmp(line, "src/", 4) != 0 || !strstr(line, ": warning: "))
            continue;
        FREED char *source = quoted_line(rest ? rest : "");
        FREED char *warning = text_format("%.*s\n%s", 2 * MOST_OF_LINE, line, source);
        FREED char *position =
            text_format("%.*s", (int)(strstr(line, ": warning: ") + 1 - line), line);
        if (!strstr(grave, position) && (is_grave(line) || !strstr(light, position)))
            text_append(is_grave(line) ? &grave : &light, "%s", warning);
    }
    return text_format("%s%s", grave, light);
}
