#include "lab.h"

#include "definition.h"
#include "encoding.h"
#include "files.h"
#include "own_lab.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MOST_BYTES (64 << 10)

static _Noreturn void no_such_lab(const char *id)
{
    FREED char *shown = text_clean(id, strlen(id));
    give_up("this course has no lab called '%s'.", shown);
}

char *lab_id_checked(char *id)
{
    if (strchr(id, '.'))
        no_such_lab(id);
    return id;
}

// A grader that was copied out of the course has an instructor's definition in place of the
// course's, and its name in labs/own.txt.
Lab lab_load(const char *course, const char *id, int format)
{
    const char *ending = strrchr(id, '.');
    if (ending && strcasecmp(ending, ".lab") == 0)
        return own_lab_load(course, id);

    FREED char *older = text_format("%s/labs/format-%d/%s.lab", course, format, id);
    FREED char *newest = text_format("%s/labs/%s.lab", course, id);
    const char *path = access(older, F_OK) == 0 ? older : newest;
    if (ending || access(path, F_OK) != 0)
        no_such_lab(id);
    Lab lab = definition_read(path);
    if (!lab.challenge && strncmp(id, CHALLENGES, strlen(CHALLENGES)) == 0)
        lab.challenge = text_format("%s", id + strlen(CHALLENGES));
    definition_spell(&lab);
    lab.id = text_format("%s", id);
    FREED char *name = text_format("%s/labs/own.txt", course);
    lab.own = file_read(name, MOST_BYTES, NULL);
    return lab;
}

int lab_item_of_case(const Lab *lab, const char *name)
{
    FREED char *word = text_format(" %s ", name);
    for (int i = 0; i < lab->item_count; i++) {
        FREED char *cases = text_format(" %s ", lab->items[i].cases);
        if (strstr(cases, word))
            return i;
    }
    return -1;
}

char *lab_mismatch(const Lab *lab, const char *own)
{
    if (!own || lab->own)
        return NULL;
    FREED char *shown = text_clean(own, strnlen(own, 100));
    return text_format("this workspace was made from an instructor's own lab file, \"%s\", whose "
                       "tasks and points are not the course's. Give LAB= the path of that file, "
                       "or --lab to triangle-lab.",
                       shown);
}

char *workspace_field(const char *folder, const char *key)
{
    FREED char *path = text_format("%s/workspace.txt", folder);
    size_t length = 0;
    FREED char *bytes = file_read(path, MOST_BYTES, &length);
    FREED char *text = bytes ? text_decode(bytes, length) : NULL;
    FREED char *start = text_format("%s:", key);
    char *rest = text;
    for (const char *line; (line = strsep(&rest, "\n"));) {
        if (strncmp(line, start, strlen(start)) != 0)
            continue;
        const char *value = line + strlen(start) + strspn(line + strlen(start), " \t");
        length = strlen(value);
        while (length > 0 && strchr(" \t", value[length - 1]))
            length--;
        return text_format("%.*s", (int)length, value);
    }
    return NULL;
}

int format_of_workspace(const char *folder)
{
    FREED char *value = workspace_field(folder, "format");
    if (!value)
        return 0;
    if (strlen(value) != 1 || *value < '1' || *value > '0' + WORKSPACE_FORMAT)
        give_up("%s has a workspace format other than 1 to %d. Update the course.", folder,
                WORKSPACE_FORMAT);
    return *value - '0';
}
