#include "sources.h"

#include "encoding.h"
#include "files.h"
#include "list.h"

#include <dirent.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>

#define MOST_BYTES (1 << 20)

static const char *const parts[] = {"src", "shaders"};

void sources_set(Sources *sources, const char *name, const char *text)
{
    const Source source = {text_format("%s", name), text_format("%s", text)};
    int at = 0;
    while (at < sources->count && strcmp(sources->list[at].name, source.name) < 0)
        at++;
    if (at < sources->count && strcmp(sources->list[at].name, source.name) == 0) {
        free(sources->list[at].name);
        free(sources->list[at].text);
    } else {
        Source *longer = list_with_room(sources->list, (size_t)sources->count, sizeof *longer);
        memmove(longer + at + 1, longer + at, (size_t)(sources->count++ - at) * sizeof *longer);
        sources->list = longer;
    }
    sources->list[at] = source;
}

const char *sources_text(const Sources *sources, const char *name)
{
    for (int i = 0; i < sources->count; i++)
        if (strcmp(sources->list[i].name, name) == 0)
            return sources->list[i].text;
    return NULL;
}

void sources_free(Sources *sources)
{
    for (int i = 0; i < sources->count; i++) {
        free(sources->list[i].name);
        free(sources->list[i].text);
    }
    free(sources->list);
    *sources = (Sources){0};
}

Sources sources_read(const char *folder)
{
    Sources sources = {0};
    for (size_t i = 0; i < sizeof parts / sizeof parts[0]; i++) {
        FREED char *part = text_format("%s/%s", folder, parts[i]);
        struct dirent **entries = NULL;
        const int count = scandir(part, &entries, NULL, alphasort);
        for (int n = 0; n < count; free(entries[n++])) {
            FREED char *name = text_format("%s/%s", parts[i], entries[n]->d_name);
            FREED char *path = text_format("%s/%s", folder, name);
            size_t length = 0;
            FREED char *bytes = is_folder(path) ? NULL : file_read(path, MOST_BYTES, &length);
            FREED char *text = bytes ? text_decode(bytes, length) : NULL;
            if (text)
                sources_set(&sources, name, text);
        }
        free(entries);
    }
    return sources;
}

void sources_write(const Sources *sources, const char *folder)
{
    for (size_t i = 0; i < sizeof parts / sizeof parts[0]; i++) {
        FREED char *part = text_format("%s/%s", folder, parts[i]);
        folder_remove(part);
    }
    for (const Source *source = sources->list; source < sources->list + sources->count; source++) {
        FREED char *path = text_format("%s/%s", folder, source->name);
        FREED char *parent = text_format("%s", path);
        folder_make(dirname(parent));
        file_write(path, source->text, strlen(source->text));
    }
}
