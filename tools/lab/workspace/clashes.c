#include "clashes.h"

#include "c_tokens.h"
#include "text.h"

#include <stdlib.h>
#include <string.h>

#define YOURS "<<<<<<< @yours\n"
#define BASE "||||||| @base\n"
#define SAME_CHANGE "<<<<<<< @base\n" // which both made, and is no clash
#define COURSE "=======\n"
#define END ">>>>>>> @course\n"

bool clashes_exist(const char *marked)
{
    return strstr(marked, YOURS) != NULL;
}

// The text up to that marker, which `rest` is moved past.
static char *take_until(const char **rest, const char *marker)
{
    const char *start = *rest, *end = strstr(start, marker);
    *rest = end ? end + strlen(marker) : start + strlen(start);
    return text_format("%.*s", (int)((end ? end : *rest) - start), start);
}

// A call that the student has only moved, or has written ahead of the lab, would be made twice.
static bool repeats_a_call(const char *added, const char *base, const char *course)
{
    FREED char *given = tokens_normalised(base, 0, strlen(base));
    FREED char *coming = tokens_normalised(course, 0, strlen(course));
    for (Token token = token_after(added, 0); token.end > token.start;
         token = token_after(added, token.end)) {
        if (!token_is_name(added, token) || added[token_after(added, token.end).start] != '(' ||
            token_is(added, token, "if") || token_is(added, token, "for"))
            continue;
        FREED char *call =
            text_format(" %.*s ( ", (int)(token.end - token.start), added + token.start);
        FREED char *statement =
            tokens_normalised(added, token.start, token.start + strcspn(added + token.start, ";"));
        if (strstr(coming, call) || strstr(given, statement))
            return true;
    }
    return false;
}

static char *with_additions(const char *yours, const char *was, const char *course,
                            const char *base)
{
    const bool is_before = text_ends_with(yours, was);
    if (!text_ends_with(yours, "\n") || !(is_before || text_starts_with(yours, was)))
        return text_format("%s", course);
    FREED char *added = text_format("%.*s", (int)(strlen(yours) - strlen(was)),
                                    yours + (is_before ? 0 : strlen(was)));
    if (!text_ends_with(added, "\n") || repeats_a_call(added, base, course))
        return text_format("%s", course);
    return text_format("%s%s", is_before ? added : course, is_before ? course : added);
}

char *clashes_resolve(const char *marked, const char *base)
{
    FREED char *uniform = text_replace(marked, SAME_CHANGE, YOURS BASE);
    char *text = text_format("%s", "");
    for (const char *rest = uniform; *rest;) {
        FREED char *agreed = take_until(&rest, YOURS);
        FREED char *yours = take_until(&rest, BASE);
        FREED char *was = take_until(&rest, COURSE);
        FREED char *course = take_until(&rest, END);
        FREED char *both = base ? with_additions(yours, was, course, base) : NULL;
        text_append(&text, "%s%s", agreed, both ? both : course);
    }
    return text;
}

static bool is_in_program(const char *line, const Sources *program)
{
    for (int i = 0; i < program->count; i++)
        if (strstr(program->list[i].text, line))
            return true;
    return false;
}

// A line or two that other code has as well, such as a brace, do not end a range.
char *clashes_lost_lines(const char *yours, const char *base, const Sources *program)
{
    FREED char *copy = text_format("%s", yours);
    char *ranges = NULL, *rest = copy;
    int first = 0, last = 0;
    for (int number = 1; rest || first; number++) {
        const char *line = rest ? strsep(&rest, "\n") : NULL;
        line = line ? line + strspn(line, " \t") : NULL;
        if (line && !strstr(base, line) && !is_in_program(line, program)) {
            first = first ? first : number;
            last = number;
        } else if (first && (!line || number > last + 2)) {
            text_append(&ranges, "%s%d", ranges ? ", " : "", first);
            if (last > first)
                text_append(&ranges, "-%d", last);
            first = 0;
        }
    }
    return ranges;
}
