#include "class_folder.h"

#include "../code/filenames.h"
#include "../intake/unpack.h"
#include "files.h"
#include "list.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MOST_MEGABYTES 50000
#define MOST_ENTRIES 2000000
#define MOST_LEVELS 8

typedef struct {
    const char *scratch;
    char *out;
    Allowance allowance;
    int archives;
    bool is_archive; // the download itself
} Descent;

static int is_entry(const struct dirent *entry)
{
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static bool has(const char *folder, const char *name)
{
    FREED char *path = text_format("%s/%s", folder, name);
    return access(path, F_OK) == 0;
}

static ClassFolder read_level(const Descent *descent, const char *folder, const char *prefix)
{
    struct dirent **names = NULL;
    const int count = scandir(folder, &names, is_entry, alphasort);
    ClassFolder level = {text_format("%s", folder), text_format("%s", prefix),
                         list_new((size_t)(count < 0 ? 0 : count) + 1, sizeof(Entry)), 0};
    for (int i = 0; i < count; free(names[i++])) {
        FREED char *path = text_format("%s/%s", folder, names[i]->d_name);
        FREED char *real = realpath(path, NULL);
        if (!real || !descent->out || strcmp(real, descent->out) != 0)
            level.entries[level.count++] = entry_read(names[i]->d_name, is_folder(path));
    }
    free(names);
    return level;
}

static void level_free(ClassFolder *level)
{
    for (int i = 0; i < level->count; i++)
        entry_free(&level->entries[i]);
    free(level->entries);
    free(level->folder);
    free(level->prefix);
}

static bool holds_work(const char *path, int depth)
{
    struct stat status;
    if (lstat(path, &status) != 0 || name_is_hidden(name_of(path)))
        return false;
    if (!S_ISDIR(status.st_mode))
        return name_archive_stem(name_of(path)) || text_ends_with(path, ".c");
    struct dirent **names = NULL;
    const int count = depth < MOST_FOLDER_DEPTH ? scandir(path, &names, is_entry, NULL) : 0;
    bool holds = false;
    for (int i = 0; i < count; free(names[i++])) {
        FREED char *inner = text_format("%s/%s", path, names[i]->d_name);
        holds = holds || holds_work(inner, depth + 1);
    }
    free(names);
    return holds;
}

static bool is_one_program(const char *folder)
{
    return (has(folder, "workspace.txt") && has(folder, "src")) || has(folder, "src/main.c");
}

// It has a system's names, or more than one student. In a plain folder, a lone student's notes/ and
// lab/ must not be taken for two.
static bool is_class(const Descent *descent, const ClassFolder *level)
{
    int students = 0;
    const char *first = NULL;
    for (const Entry *entry = level->entries; entry < level->entries + level->count; entry++) {
        if (entry->naming > PLAIN)
            return true;
        FREED char *path = text_format("%s/%s", level->folder, entry->file);
        if (entry->naming == PLAIN && students < 2 &&
            (!first || strcmp(first, entry->owner) != 0) &&
            (descent->is_archive || holds_work(path, 0))) {
            students++;
            first = entry->owner;
        }
    }
    return students > 1;
}

// The only folder or archive, or else NULL. A folder is taken for its zip, unpacked beside it.
static const Entry *only_inner_entry(const ClassFolder *level)
{
    const Entry *only = NULL;
    for (const Entry *entry = level->entries; entry < level->entries + level->count; entry++) {
        if (entry->naming == NOBODY)
            continue;
        if (entry->naming != PLAIN || (only && strcmp(only->owner, entry->owner) != 0))
            return NULL;
        only = only && only->is_folder ? only : entry;
    }
    return only;
}

// `problem` gets the reason if the folder is not whole.
static char *open_as_folder(Descent *descent, const char *path, char **problem)
{
    if (is_folder(path))
        return text_format("%s", path);
    FREED char *folder = text_format("%s/download-%d", descent->scratch, ++descent->archives);
    FREED char *shown = text_clean(name_of(path), strlen(name_of(path)));
    printf("Unpacking %s\n", shown);
    fflush(stdout);
    *problem = unpack(path, folder, &descent->allowance);
    return text_format("%s", folder);
}

static void adopt_unowned(ClassFolder *inner, const ClassFolder *outer, const Entry *way)
{
    Entry *all = list_new((size_t)inner->count + (size_t)outer->count, sizeof *all);
    memcpy(all, inner->entries, (size_t)inner->count * sizeof *all);
    free(inner->entries);
    inner->entries = all;
    for (const Entry *entry = outer->entries; entry < outer->entries + outer->count; entry++) {
        if (entry == way)
            continue;
        Entry *stray = &all[inner->count++];
        *stray = entry_read("", false);
        text_append(&stray->file, "%s%s", outer->prefix, entry->file);
    }
}

// Replaces the level with a class further in, if there is one. If not, it has a single student.
static bool descend(Descent *descent, ClassFolder *level, int depth)
{
    const Entry *way = only_inner_entry(level);
    if (!way || depth == MOST_LEVELS)
        return is_class(descent, level);
    FREED char *path = text_format("%s/%s", level->folder, way->file);
    if (has(path, ".git") && is_one_program(path))
        return true;
    FREED char *problem = NULL;
    FREED char *folder = open_as_folder(descent, path, &problem);
    if (problem || is_one_program(folder) || has(folder, "src") || has(folder, "main.c"))
        return false;
    FREED char *prefix = text_format("%s%s/", level->prefix, way->file);
    ClassFolder inner = read_level(descent, folder, prefix);
    const bool found = descend(descent, &inner, depth + 1);
    if (found)
        adopt_unowned(&inner, level, way);
    level_free(found ? level : &inner);
    if (found)
        *level = inner;
    return found;
}

ClassFolder class_folder_open(const char *path, const char *scratch, const char *out)
{
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0 ||
        !(S_ISDIR(status.st_mode) || S_ISREG(status.st_mode)))
        give_up("cannot read the folder or archive %s.", path);
    Descent descent = {scratch,
                       realpath(out, NULL),
                       {MOST_MEGABYTES, MOST_ENTRIES, 0, 0},
                       0,
                       S_ISREG(status.st_mode)};
    FREED char *problem = NULL;
    FREED char *folder = open_as_folder(&descent, path, &problem);
    if (problem)
        give_up("%s %s. Nobody was marked.", path, text_clean(problem, strlen(problem)));
    if (is_one_program(folder))
        give_up("%s is one student's work, not a class's. Use \"make grade\".", path);
    ClassFolder level = read_level(&descent, folder, "");
    descend(&descent, &level, 0);
    free(descent.out);
    return level;
}
