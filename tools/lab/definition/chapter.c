#include "chapter.h"

#include "../code/filenames.h"
#include "course.h"
#include "stages.h"
#include "text.h"

#include <string.h>

#define PICTURES "../assets/"

static bool is_named(const char *sheet, const char *chapter)
{
    FREED char *path = text_format("docs/%.*s", (int)strcspn(chapter, "#"), chapter);
    return strstr(sheet, path) != NULL;
}

static void add_picture(Sources *files, const char *course, const char *target)
{
    Sources found = {0};
    FREED char *name = text_format("docs/%s", name_of(target));
    sources_read(&found, course, target + strlen("../"));
    if (found.count != 1)
        give_up("the course lacks the picture %s.", target + strlen("../"));
    sources_put(files, &(Source){name, found.list->text, found.list->length});
    sources_free(&found);
}

// Where that link leads in the workspace, to be freed; or NULL.
static char *local_target(const Sources *files, const char *sheet, const char *target)
{
    if (strstr(target, "://") || *target == '#' ||
        (!strchr(target, '/') && is_named(sheet, target)))
        return text_format("%s", target);
    if (text_starts_with(target, PICTURES))
        return text_format("%s", name_of(target));
    FREED char *name = text_starts_with(target, "../stages/")
                           ? text_format("src/%s", name_of(target))
                           : text_format("%s", target + strspn(target, "./"));
    return sources_find(files, name) ? text_format("../%s", name) : NULL;
}

static void add_line(char **page, Sources *files, const char *course, const char *sheet,
                     const char *line)
{
    for (const char *middle, *end; (middle = strstr(line, "](")) && (end = strchr(middle, ')'));) {
        const char *start = middle;
        while (start > line && *start != '[')
            start--;
        FREED char *target = text_format("%.*s", (int)(end - middle - 2), middle + 2);
        FREED char *local = local_target(files, sheet, target);
        if (text_starts_with(target, PICTURES))
            add_picture(files, course, target);
        if (local)
            text_append(page, "%.*s](%s)", (int)(middle - line), line, local);
        else
            text_append(page, "%.*s%.*s", (int)(start - line), line, (int)(middle - start - 1),
                        start + 1);
        line = end + 1;
    }
    text_append(page, "%s\n", line);
}

// Its last section, which leads on through the course's folder, is left out.
static void add_chapter(Sources *files, const char *course, const char *sheet, const char *name)
{
    FREED char *text = course_text(course, name);
    FREED char *page = NULL;
    bool in_code = false;
    for (char *rest = text; rest && *rest && !text_starts_with(rest, "\n## Next\n");) {
        const char *line = strsep(&rest, "\n");
        in_code ^= text_starts_with(line, "```");
        if (in_code)
            text_append(&page, "%s\n", line);
        else if (!text_starts_with(line, "<!--"))
            add_line(&page, files, course, sheet, line);
    }
    FREED char *spaced = text_replace(page ? page : "", "\n\n\n", "\n\n");
    sources_set(files, name, spaced);
}

void chapters_add(Sources *files, const char *course, const char *sheet)
{
    for (int stage = 1; stage <= stage_count(); stage++) {
        FREED char *name = text_format("docs/%s.md", stage_name(stage));
        if (strstr(sheet, name))
            add_chapter(files, course, sheet, name);
    }
}
