#include "files.h"

#include "list.h"

#include <errno.h>
#include <ftw.h>
#include <libgen.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

char *file_read(const char *path, size_t limit, size_t *length)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return NULL;
    char *bytes = malloc(limit + 1);
    if (!bytes)
        give_up("out of memory");
    const size_t got = fread(bytes, 1, limit, file);
    fclose(file);
    bytes[got] = '\0';
    if (length)
        *length = got;
    return bytes;
}

char *stream_read(FILE *stream, const char *name, size_t *length)
{
    char *bytes = NULL;
    size_t total = 0;
    for (size_t blocks = 0; stream && total == blocks * BUFSIZ; blocks++) {
        bytes = list_with_room(bytes, blocks, BUFSIZ);
        total += fread(bytes + total, 1, BUFSIZ, stream);
    }
    if (!stream || ferror(stream))
        give_up("cannot read %s: %s", name, strerror(errno));
    fclose(stream);
    bytes[total] = '\0';
    if (length)
        *length = total;
    return bytes;
}

void file_write(const char *path, const void *bytes, size_t length)
{
    FILE *file = fopen(path, "wbe");
    if (!file || fwrite(bytes, 1, length, file) != length || fclose(file) != 0)
        give_up("cannot write %s: %s", path, strerror(errno));
}

void file_require_writable(const char *path)
{
    FREED char *copy = text_format("%s", path);
    const bool exists = file_exists(path);
    if (is_folder(path) || !*path)
        give_up("cannot write '%s': it is not the name of a file", path);
    if (access(exists ? path : dirname(copy), W_OK) != 0)
        give_up("cannot write %s: %s", path, strerror(errno));
}

bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

void folder_make(const char *path)
{
    FREED char *part = text_format("%s/", path);
    for (char *slash = strchr(part + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(part, 0777) != 0 && !is_folder(part))
            give_up("cannot make the folder %s: %s", part, strerror(errno));
        *slash = '/';
    }
}

void folder_make_above(const char *path)
{
    FREED char *copy = text_format("%s", path);
    folder_make(dirname(copy));
}

char *folder_make_temporary(const char *prefix)
{
    // The path goes into lists that colons separate, and into a settings file.
    const char *base = getenv("TMPDIR");
    if (!base || *base != '/' || strpbrk(base, ":# \n") || !is_folder(base))
        base = "/tmp";
    char *path = text_format("%s/%s-XXXXXX", base, prefix);
    if (!mkdtemp(path))
        give_up("cannot make a folder in %s: %s", base, strerror(errno));
    return path;
}

static char *scratch;
static pid_t scratch_owner; // a forked child leaves it alone

// By rm, since a signal's handler may not allocate.
void folder_remove_scratch(void)
{
    const pid_t remover = getpid() == scratch_owner ? fork() : -1;
    if (remover == 0) {
        execv("/usr/bin/env", (char *[]){"env", "rm", "-rf", scratch, NULL});
        _exit(EXIT_FAILURE);
    }
    if (remover > 0)
        waitpid(remover, NULL, 0);
}

static void on_stop(int number)
{
    folder_remove_scratch();
    signal(number, SIG_DFL);
    raise(number);
}

static void catch_stop(int number)
{
    if (signal(number, on_stop) == SIG_IGN)
        signal(number, SIG_IGN);
}

char *folder_make_scratch(void)
{
    static int count;
    if (!scratch) {
        scratch = folder_make_temporary("triangle-lab");
        scratch_owner = getpid();
        atexit(folder_remove_scratch);
        catch_stop(SIGINT);
        catch_stop(SIGTERM);
        catch_stop(SIGHUP);
    }
    char *path = text_format("%s/%d", scratch, ++count);
    folder_make(path);
    return path;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    remove(path);
    return 0;
}

void folder_remove(const char *path)
{
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

char *own_folder(void)
{
    FREED char *program = realpath("/proc/self/exe", NULL);
    if (!program)
        give_up("cannot find its own file: /proc is not mounted");
    return text_format("%s", dirname(program));
}

static bool is_runnable(const char *path)
{
    return access(path, X_OK) == 0 && !is_folder(path);
}

char *find_command(const char *name)
{
    if (strchr(name, '/'))
        return is_runnable(name) ? text_format("%s", name) : NULL;
    const char *search = getenv("PATH");
    FREED char *folders = text_format("%s", search ? search : "/usr/local/bin:/usr/bin:/bin");
    char *rest = folders;
    for (const char *folder; (folder = strsep(&rest, ":"));) {
        char *path = text_format("%s/%s", *folder ? folder : ".", name);
        if (is_runnable(path))
            return path;
        free(path);
    }
    return NULL;
}
