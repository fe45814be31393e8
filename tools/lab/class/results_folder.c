#include "results_folder.h"

#include "files.h"
#include "list.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define BEING_WRITTEN ".new"
#define WRITTEN ".ready" // and being moved into place; whoever finds it goes on with that
#define EARLIER "earlier-"

static void move(const char *from, const char *to)
{
    if (rename(from, to) != 0)
        give_up("cannot move %s to %s: %s", from, to, strerror(errno));
}

// It is on the disk before it has its name, so that a power cut leaves no empty file.
static void move_when_on_disk(const char *from, const char *to)
{
    const int file = open(from, O_RDONLY | O_CLOEXEC);
    if (file < 0 || (fsync(file) != 0 && errno != EINVAL))
        give_up("cannot write %s: %s", to, strerror(errno));
    close(file);
    move(from, to);
}

// With a second link to the old file, its name is never missing.
static void put_in_place(const char *out, const char *name, const char *earlier)
{
    FREED char *fresh = text_format("%s/" WRITTEN "/%s", out, name);
    FREED char *path = text_format("%s/%s", out, name);
    FREED char *kept = text_format("%s/%s", earlier, name);
    if (!file_exists(fresh))
        return;
    if (file_exists(path)) {
        folder_make(earlier);
        remove(kept);
        if (link(path, kept) != 0)
            move(path, kept);
    }
    move_when_on_disk(fresh, path);
}

int results_last_earlier(const char *out)
{
    struct dirent **entries = NULL;
    const int count = scandir(out, &entries, NULL, NULL);
    int last = 0;
    for (int i = 0; i < count; free(entries[i++])) {
        if (!text_starts_with(entries[i]->d_name, EARLIER))
            continue;
        const char *digits = entries[i]->d_name + strlen(EARLIER);
        const long number = strlen(digits) < 6 ? strtol(digits, NULL, 10) : 0;
        last = number > last ? (int)number : last;
    }
    free(entries);
    return last;
}

char *results_earlier(const char *out, int number)
{
    return text_format("%s/" EARLIER "%d", out, number);
}

char *results_lab(const char *folder)
{
    FREED char *note = text_format("%s/" LAB_NOTE, folder);
    return file_read(note, 1 << 10, NULL);
}

static void finish_commit(const char *out)
{
    static const char *const parts[] = {"marks.csv", "files.csv", MARKER_FOLDER, "summary.txt",
                                        "logs"};
    FREED char *written = text_format("%s/" WRITTEN, out);
    FREED char *earlier = text_format("%s/earlier", written);
    for (size_t i = 0; i < LENGTH_OF(parts); i++)
        put_in_place(out, parts[i], earlier);
    if (is_folder(earlier)) {
        FREED char *path = results_earlier(out, results_last_earlier(out) + 1);
        move(earlier, path);
        printf("The earlier marks are now in %s\n", path);
    }
    rmdir(written);
}

void results_lock(const char *out)
{
    FREED char *path = text_format("%s/.cache/lock", out);
    folder_make_above(path);
    const int lock = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (lock < 0)
        give_up("cannot write %s: %s", path, strerror(errno));
    if (flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        give_up("another run is marking into %s. Wait for it, or give another OUT=.", out);
    finish_commit(out);
}

char *results_begin(const char *out)
{
    char *folder = text_format("%s/" BEING_WRITTEN, out);
    folder_remove(folder);
    folder_make(folder);
    return folder;
}

void results_commit(const char *out)
{
    FREED char *folder = text_format("%s/" BEING_WRITTEN, out);
    FREED char *written = text_format("%s/" WRITTEN, out);
    move(folder, written);
    finish_commit(out);
}

char *results_add(const char *out, const char *file, const char *start, const char *end)
{
    char *path = text_format("%s/%s-%s", out, start, end);
    for (int number = 2; file_exists(path); number++) {
        free(path);
        path = text_format("%s/%s-%d-%s", out, start, number, end);
    }
    move_when_on_disk(file, path);
    return path;
}
