#include "record.h"

#include "encoding.h"
#include "files.h"

#include <stdlib.h>
#include <string.h>

#define MOST_BYTES (64 << 10)

char *record_field(const char *path, const char *key)
{
    FREED char *text = text_file_read(path, MOST_BYTES);
    FREED char *start = text_format("%s:", key);
    char *rest = text;
    for (const char *line; (line = strsep(&rest, "\n"));) {
        if (!text_starts_with(line, start))
            continue;
        const char *value = line + strlen(start) + strspn(line + strlen(start), " \t");
        size_t length = strlen(value);
        while (length > 0 && strchr(" \t", value[length - 1]))
            length--;
        return text_format("%.*s", (int)length, value);
    }
    return NULL;
}

char *workspace_field(const char *folder, const char *key)
{
    FREED char *path = text_format("%s/workspace.txt", folder);
    return record_field(path, key);
}

int format_number(const char *value)
{
    return strlen(value) == 1 && *value >= '1' && *value <= '0' + WORKSPACE_FORMAT ? *value - '0'
                                                                                   : 0;
}

int format_of_workspace(const char *folder)
{
    FREED char *value = workspace_field(folder, "format");
    if (value && !format_number(value))
        give_up("%s has workspace format %s, and this course reads formats 1 to %d. Update the "
                "course.",
                folder, text_clean(value, strnlen(value, 20)), WORKSPACE_FORMAT);
    return value ? format_number(value) : 0;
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

bool move_is_unfinished(const char *folder)
{
    FREED char *journal = text_format("%s/" JOURNAL, folder);
    return is_folder(journal);
}
