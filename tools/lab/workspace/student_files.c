#include "student_files.h"

#include "files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define NEW_FILE ".lab/part"
#define NEW_FOLDER ".lab/new"

static const char *top;

static char *path_of(const char *name)
{
    if (!top)
        give_up("internal error: %s was reached without the workspace's lock.", name);
    return text_format("%s/%s", top, name);
}

// A file system that has no locks is no reason to refuse the command.
void student_lock(const char *workspace)
{
    top = workspace;
    FREED char *path = path_of(".lab/lock");
    folder_make_above(path);
    const int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0)
        give_up("cannot write %s: %s. Nothing was changed.", path, strerror(errno));
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(file, F_SETLK, &lock) == 0 || (errno != EAGAIN && errno != EACCES))
        return;
    fprintf(stderr, "Waiting for another command to finish with %s.\n", workspace);
    if (fcntl(file, F_SETLKW, &lock) != 0)
        give_up("cannot lock %s: %s. Nothing was changed.", path, strerror(errno));
}

bool student_has(const char *name)
{
    FREED char *path = path_of(name);
    return lstat(path, &(struct stat){0}) == 0;
}

Sources student_read(const char *name)
{
    FREED char *folder = path_of(name);
    Sources files = {0};
    sources_read(&files, folder, "");
    return files;
}

Sources student_read_file(const char *name)
{
    Sources files = {0};
    sources_read(&files, top, name);
    return files;
}

static void put_in_place(const char *from, const char *to)
{
    FREED char *old = path_of(from);
    FREED char *path = path_of(to);
    folder_make_above(path);
    if (rename(old, path) != 0)
        give_up("cannot write %s: %s", path, strerror(errno));
}

// It is on the disk before it has its name, so that a power cut leaves no empty file either.
static bool write_to_disk(const char *path, const char *bytes, size_t length)
{
    FILE *file = fopen(path, "wb");
    return file && fwrite(bytes, 1, length, file) == length && fflush(file) == 0 &&
           (fsync(fileno(file)) == 0 || errno == EINVAL) && fclose(file) == 0;
}

static bool write_by_way_of(const char *beside, const char *path, const char *bytes, size_t length)
{
    remove(beside);
    if (write_to_disk(beside, bytes, length) && rename(beside, path) == 0)
        return true;
    const int cause = errno;
    remove(beside);
    errno = cause;
    return false;
}

// What a kill leaves half written is in .lab/, unless the file's folder is on another disk.
void student_write(const char *name, const char *bytes, size_t length)
{
    FREED char *path = path_of(name);
    FREED char *hidden = path_of(NEW_FILE);
    FREED char *beside = text_format("%s.lab-part", path);
    folder_make_above(path);
    if (!write_by_way_of(hidden, path, bytes, length) &&
        (errno != EXDEV || !write_by_way_of(beside, path, bytes, length)))
        give_up("cannot write %s: %s. That file is as it was.", path, strerror(errno));
}

void student_write_folder(const char *name, const Sources *files)
{
    FREED char *beside = path_of(NEW_FOLDER);
    folder_remove(beside);
    folder_make(beside);
    for (const Source *file = files->list; file < files->list + files->count; file++) {
        FREED char *path = text_format("%s/%s", beside, file->name);
        folder_make_above(path);
        if (!write_to_disk(path, file->text, file->length)) {
            const int cause = errno;
            folder_remove(beside);
            give_up("cannot write in %s/.lab: %s. Your files are as they were.", top,
                    strerror(cause));
        }
    }
    student_remove(name);
    put_in_place(NEW_FOLDER, name);
}

void student_rename(const char *from, const char *to)
{
    if (student_has(to))
        give_up("%s/%s is in the way of %s. Move it, and run this again.", top, to, from);
    put_in_place(from, to);
}

void student_remove(const char *name)
{
    FREED char *path = path_of(name);
    folder_remove(path);
    if (student_has(name))
        give_up("cannot remove %s. Is it read-only, or in use?", path);
}

void student_remove_others(const char *folder, const char *kept)
{
    FREED char *path = path_of(folder);
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, NULL, NULL);
    for (int i = 0; i < count; free(entries[i++])) {
        FREED char *name = text_format("%s/%s", folder, entries[i]->d_name);
        if (!text_has_word(". ..", entries[i]->d_name) && !text_has_word(kept, entries[i]->d_name))
            student_remove(name);
    }
    free(entries);
}

char *student_name_for_copy(const char *when, const Source *file)
{
    for (int number = 1;; number++) {
        char *copy = text_format(".lab/before/%s/%s", when, file->name);
        if (number > 1)
            text_append(&copy, "-%d", number);
        Sources there = student_read_file(copy);
        const bool is_free = !student_has(copy) || source_equals(file, sources_find(&there, copy));
        sources_free(&there);
        if (is_free)
            return copy;
        free(copy);
    }
}
