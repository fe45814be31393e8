#include "cache.h"

#include "../code/digest.h"
#include "list.h"

#include <dirent.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Marks is kept as its bytes. The key covers this program, so no other layout is ever read.
typedef struct {
    uint64_t key, sum;
    Marks marks;
} Kept;

static uint64_t add_text(uint64_t digest, const char *text)
{
    return text ? digest_add(digest, text, strlen(text) + 1) : digest_add(digest, "\1", 1);
}

static uint64_t add_sources(uint64_t digest, const Sources *sources)
{
    for (int i = 0; i < sources->count; i++)
        digest = add_text(add_text(digest, sources->list[i].name), sources->list[i].text);
    return add_text(digest, NULL);
}

// A file, or all that is in a folder.
static uint64_t add_files(uint64_t digest, const char *folder, const char *name)
{
    FREED char *path = text_format("%s/%s", folder, name);
    digest = add_text(digest, name);
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, NULL, alphasort);
    for (int i = 0; i < count; free(entries[i++]))
        if (entries[i]->d_name[0] != '.')
            digest = add_files(digest, path, entries[i]->d_name);
    free(entries);
    FILE *file = count < 0 ? fopen(path, "rbe") : NULL;
    if (!file)
        return digest;
    char block[BUFSIZ];
    for (size_t got; (got = fread(block, 1, sizeof block, file)) > 0;)
        digest = digest_add(digest, block, got);
    fclose(file);
    return digest;
}

static uint64_t add_edition(uint64_t digest, const LabEdition *edition)
{
    digest = add_text(add_text(digest, edition->lab.text), edition->lab.own);
    digest = add_sources(digest, &edition->kit.starter);
    digest = add_sources(digest, &edition->kit.reference);
    digest = add_sources(digest, &edition->kit.earlier);
    return add_files(digest, edition->course, "shaders");
}

uint64_t cache_grader_key(const Grader *grader)
{
    static const char *const of_course[] = {"common", "tools/lab/scripts", "tools/scripts/spirv.sh",
                                            "tools/scripts/flags.sh"};
    const char *const texts[] = {grader->lab.id, grader->timeout,
                                 getenv("CC") ? getenv("CC") : "cc", getenv("GLSLANG")};
    uint64_t digest = DIGEST_START;
    for (size_t i = 0; i < LENGTH_OF(texts); i++)
        digest = add_text(digest, texts[i]);
    for (size_t i = 0; i < LENGTH_OF(of_course); i++)
        digest = add_files(digest, grader->editions->course, of_course[i]);
    for (int number = 1; number <= TODAYS_EDITION; number++)
        if (lab_edition(grader->editions, number))
            digest = add_edition(digest, lab_edition(grader->editions, number));
    FREED char *own = own_folder();
    digest = add_files(digest, "/proc/self", "exe");
    digest = add_files(digest, own, "triangle-check");
    return add_files(digest, own, "../lib/triangle-check");
}

uint64_t cache_add_checks(uint64_t key, const Grader *grader)
{
    return add_text(add_text(key, grader->checks), grader->notes);
}

uint64_t cache_key(uint64_t grader_key, const Intake *intake)
{
    uint64_t digest = add_sources(grader_key, &intake->sources);
    digest = digest_add(digest, &intake->format, sizeof intake->format);
    return add_text(add_text(digest, intake->remarks), intake->problem);
}

static char *path_of(const char *folder, const char *student)
{
    return text_format("%s/%016" PRIx64, folder, add_text(DIGEST_START, student));
}

// The sum shows a file that was cut short or damaged.
bool cache_read(const char *folder, const char *student, uint64_t key, Marks *marks)
{
    static Kept kept;
    FREED char *path = path_of(folder, student);
    size_t length = 0;
    FREED char *bytes = file_read(path, sizeof kept, &length);
    if (!bytes || length != sizeof kept)
        return false;
    memcpy(&kept, bytes, sizeof kept);
    if (kept.key != key || kept.sum != digest_add(key, &kept.marks, sizeof kept.marks))
        return false;
    *marks = kept.marks;
    return true;
}

void cache_write(const char *folder, const char *student, uint64_t key, const Marks *marks)
{
    static Kept kept;
    kept.key = key;
    kept.marks = *marks;
    kept.sum = digest_add(key, &kept.marks, sizeof kept.marks);
    FREED char *path = path_of(folder, student);
    folder_make(folder);
    file_write(path, &kept, sizeof kept);
}
