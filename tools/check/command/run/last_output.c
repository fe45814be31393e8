#include "last_output.h"

#include "text.h"

#include <stdlib.h>
#include <string.h>

#define MOST_QUOTED 400
#define MOST_WARNINGS 2
#define LOOK_BACK 4 // lines

static char *line_before(char *text, char *line)
{
    for (line -= line > text; line > text && line[-1] != '\n';)
        line--;
    return line;
}

static bool is_warning(const char *line)
{
    FREED char *own = text_format("%.*s", (int)strcspn(line, "\n"), line);
    return strcasestr(own, "warning") || strcasestr(own, "error") || strstr(own, "Assertion");
}

// The lessons' advice about the loader's variables is left out, since it is we who set them.
static char *cut_to_error(char *text)
{
    char *start = NULL;
    for (char *at = text; (at = strstr(at, "error: ")); at++)
        if (at == text || at[-1] == '\n')
            start = at;
    char *end = start ? strstr(start, "\nVK_") : NULL;
    if (!end || !strstr(end, "VK_LOADER_DEBUG"))
        end = text + strlen(text);
    while (end > text && strchr(" \r\n", end[-1]))
        end--;
    *end = '\0';
    return start && end - start < MOST_QUOTED ? start : NULL;
}

char *last_output(const char *output, bool only_trouble)
{
    FREED char *text = text_format("%s", output);
    char *error = cut_to_error(text);
    char *line = error ? error : line_before(text, text + strlen(text));
    const bool quoted = error || !only_trouble || is_warning(line);
    char *words = text_format("%.*s", quoted ? MOST_QUOTED : 0, line);

    const bool points_back = error && strstr(error, "listed above");
    for (int back = 0, taken = 0; back < LOOK_BACK && taken < MOST_WARNINGS && line > text;
         back++) {
        line = line_before(text, line);
        const size_t length = strcspn(line, "\n");
        char *warning = text_format("%.*s", length < MOST_QUOTED ? (int)length : MOST_QUOTED, line);
        if ((is_warning(warning) || points_back) && !strstr(words, warning)) {
            FREED char *later = words;
            words = text_format("%s%s%s", warning, *later ? "\n" : "", later);
            taken++;
        }
        free(warning);
    }
    return words;
}
