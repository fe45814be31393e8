#include "submission.h"

#include "encoding.h"
#include "files.h"

#include <dirent.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define MOST_DEPTH 5
#define MOST_FILES 200
#define MOST_BYTES (1 << 20)
#define MOST_ENTRIES 20000

typedef struct Walk {
    void (*visit)(struct Walk *walk, const char *path, const char *relative, int depth);
    int entries, files;
    char *problem;
    char *found, *rival; // for the search for main.c and for a TODO
    int found_depth;
    const char *argument;
    uint64_t stamp;
    Sources sources;
} Walk;

static int is_wanted(const struct dirent *entry)
{
    const char *name = entry->d_name;
    return name[0] != '.' && strcmp(name, "__MACOSX") != 0 && strcmp(name, "build") != 0 &&
           strcmp(name, "CMakeFiles") != 0;
}

// Visits regular files only. A link could lead to someone else's work, and a FIFO would block.
static void walk_folder(Walk *walk, const char *folder, const char *prefix, int depth)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_wanted, alphasort);
    for (int i = 0; i < count; free(entries[i++])) {
        if (!walk->problem && ++walk->entries > MOST_ENTRIES)
            walk->problem = text_format("it holds more than %d files and folders", MOST_ENTRIES);
        FREED char *path = text_format("%s/%s", folder, entries[i]->d_name);
        FREED char *relative = text_format("%s/%s", prefix, entries[i]->d_name);
        struct stat status;
        if (walk->problem || lstat(path, &status) != 0)
            continue;
        if (S_ISDIR(status.st_mode) && depth < MOST_DEPTH)
            walk_folder(walk, path, relative, depth + 1);
        else if (S_ISREG(status.st_mode))
            walk->visit(walk, path, relative, depth);
    }
    free(entries);
}

// A src/main.c beats any other main.c, and then the shallowest wins.
static void consider_main(Walk *walk, const char *path, const char *relative, int depth)
{
    if (!text_ends_with(relative, "/main.c"))
        return;
    depth += text_ends_with(path, "/src/main.c") ? 0 : MOST_DEPTH + 1;
    if (walk->found && depth > walk->found_depth)
        return;
    free(walk->rival);
    walk->rival = NULL;
    if (walk->found && depth == walk->found_depth) {
        walk->rival = text_format("%s", path);
        return;
    }
    free(walk->found);
    walk->found = text_format("%s", path);
    walk->found_depth = depth;
}

Submission submission_find(const char *folder)
{
    if (!is_folder(folder))
        return (Submission){
            .problem = text_format("it is a file, not a folder: if it is an archive, unpack it")};
    Walk walk = {.visit = consider_main};
    walk_folder(&walk, folder, "", 0);
    FREED char *found = walk.found;
    FREED char *rival = walk.rival;
    if (walk.problem)
        return (Submission){.problem = walk.problem};
    if (!found)
        return (Submission){
            .problem =
                text_format("there is no src/main.c in it (links and archives are not opened)")};
    if (rival)
        return (Submission){.problem = text_format("it holds more than one program: %s and %s",
                                                   found + strlen(folder) + 1,
                                                   rival + strlen(folder) + 1)};

    Submission submission = {.sources = text_format("%s", dirname(found))};
    FREED char *copy = text_format("%s", submission.sources);
    submission.root = text_format("%s", text_ends_with(copy, "/src") ? dirname(copy) : copy);
    return submission;
}

void submission_free(const Submission *submission)
{
    free(submission->root);
    free(submission->sources);
    free(submission->problem);
}

static bool is_glsl(const char *path)
{
    return text_ends_with(path, ".vert") || text_ends_with(path, ".frag");
}

static bool is_c(const char *path)
{
    return text_ends_with(path, ".c") || text_ends_with(path, ".h") ||
           text_ends_with(path, ".inc") || text_ends_with(path, ".inl") ||
           text_ends_with(path, ".def");
}

static bool is_source(const char *relative)
{
    return strncmp(relative, "shaders/", 8) == 0 ? is_glsl(relative) : is_c(relative);
}

static void walk_sources(Walk *walk, const Submission *submission)
{
    FREED char *shaders = text_format("%s/shaders", submission->root);
    walk_folder(walk, submission->sources, "src", 0);
    walk_folder(walk, shaders, "shaders", MOST_DEPTH);
}

static void copy_file(Walk *walk, const char *path, const char *relative, int depth)
{
    (void)depth;
    if (!is_source(relative))
        return;
    size_t length = 0;
    FREED char *bytes = file_read(path, MOST_BYTES + 1, &length);
    if (!bytes)
        walk->problem = text_format("%s cannot be read", relative);
    else if (++walk->files > MOST_FILES)
        walk->problem = text_format("it has more than %d source files", MOST_FILES);
    else if (length > MOST_BYTES)
        walk->problem = text_format("%s is larger than %d MB", relative, MOST_BYTES >> 20);
    FREED char *text = walk->problem ? NULL : text_decode(bytes, length);
    if (text)
        sources_set(&walk->sources, relative, text);
    else if (!walk->problem)
        walk->problem = text_format("%s is not text", relative);
}

Intake submission_take(const char *path, const Lab *lab, const Sources *starter)
{
    (void)lab, (void)starter;
    const Submission submission = submission_find(path);
    if (submission.problem)
        return (Intake){.problem = submission.problem};
    Walk walk = {.visit = copy_file};
    walk_sources(&walk, &submission);
    const int format = format_of_workspace(submission.root);
    submission_free(&submission);
    return (Intake){.sources = walk.sources, .format = format, .problem = walk.problem};
}

char *submission_lab(const char *path)
{
    const Submission submission = submission_find(path);
    char *id = lab_of_workspace(submission.root ? submission.root : path);
    submission_free(&submission);
    return id;
}

void intake_free(Intake *intake)
{
    sources_free(&intake->sources);
    free(intake->remarks);
    free(intake->problem);
}

static void stamp_file(Walk *walk, const char *path, const char *relative, int depth)
{
    (void)depth;
    struct stat status;
    if (!is_source(relative) || stat(path, &status) != 0)
        return;
    FREED char *facts = text_format("%s %lld %lld %ld", relative, (long long)status.st_size,
                                    (long long)status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
    for (const char *at = facts; *at; at++)
        walk->stamp = walk->stamp * 1000003 + (unsigned char)*at;
}

uint64_t submission_stamp(const Submission *submission)
{
    Walk walk = {.visit = stamp_file};
    walk_sources(&walk, submission);
    free(walk.problem);
    return walk.stamp;
}

static void search_file(Walk *walk, const char *path, const char *relative, int depth)
{
    (void)depth;
    FREED char *text = is_c(path) && !walk->found ? file_read(path, MOST_BYTES, NULL) : NULL;
    char *rest = text;
    int number = 1;
    for (const char *line; !walk->found && (line = strsep(&rest, "\n")); number++)
        if (strncmp(line + strspn(line, " \t"), walk->argument, strlen(walk->argument)) == 0)
            walk->found = text_format("%s:%d", relative, number);
}

char *submission_find_todo(const Submission *submission, int stage, int number)
{
    FREED char *mark = text_format("FATAL(\"TODO %02d.%d:", stage, number);
    Walk walk = {.visit = search_file, .argument = mark};
    walk_folder(&walk, submission->sources, "src", 0);
    free(walk.problem);
    return walk.found;
}
