#include "unpack.h"

#include "../code/filenames.h"
#include "files.h"

#include <archive.h>
#include <archive_entry.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#define BLOCK_BYTES (64 << 10)
#define TAR_BLOCK 512
#define TAIL_BYTES 32

static int64_t bytes_worth_keeping(const char *path)
{
    const char *name = name_of(path);
    FREED char *source = name_as_source(name);
    if (source || name_is_text(name))
        return MOST_SOURCE_BYTES;
    return name_archive_stem(name) ? (int64_t)MOST_STUDENT_MEGABYTES << 20 : 0;
}

static _Noreturn void cannot_write(const char *path)
{
    FREED char *shown = text_clean(path, strlen(path));
    give_up("cannot write %s: %s", shown, strerror(errno));
}

// A link to itself is seen to be a link, and nothing can be read or written through it.
static void make_dead_link(const char *path)
{
    if (symlink(name_of(path), path) != 0 && errno != EEXIST)
        cannot_write(path);
}

static char *spend(Allowance *allowance, int64_t bytes, int entries)
{
    const int64_t most = (int64_t)allowance->most_megabytes << 20;
    allowance->bytes += bytes < 0 || bytes > most ? most + 1 : bytes;
    allowance->entries += entries;
    if (allowance->bytes > most)
        return text_format("unpacks to more than %d MB", allowance->most_megabytes);
    if (allowance->entries > allowance->most_entries)
        return text_format("unpacks to more than %d files and folders", allowance->most_entries);
    return NULL;
}

static char *damage(struct archive *archive)
{
    const char *said = archive_error_string(archive) ? archive_error_string(archive) : "";
    if (strcasestr(said, "encrypt"))
        return text_format("needs a password");
    if (!*said || strstr(said, "Unrecognized"))
        return text_format("is cut off, damaged or no archive");
    return text_format("is cut off, damaged or of a kind that cannot be read (%.100s)", said);
}

// Makes the folders on the way to an entry, and leaves its own path in `path`: NULL if there is
// nothing to write. With ".." and a leading slash dropped, every name stays inside.
static char *make_way(const char *name, bool is_file, char **path, Allowance *allowance)
{
    FREED char *parts = text_format("%s", name);
    char *rest = parts;
    int depth = 0;
    for (const char *part; (part = strsep(&rest, "/\\"));) {
        if (!*part || strcmp(part, ".") == 0 || strcmp(part, "..") == 0)
            continue;
        text_append(path, "/%s", part);
        if (++depth > MOST_FOLDER_DEPTH)
            return text_format("has folders more than %d deep", MOST_FOLDER_DEPTH);
        if (strlen(part) > NAME_MAX || strlen(*path) >= PATH_MAX)
            return text_format("holds a name that is too long");
        if (!rest && is_file)
            return NULL;
        if (mkdir(*path, 0700) == 0)
            allowance->entries += rest && *rest;
        else if (errno != EEXIST)
            cannot_write(*path);
        else if (!is_folder(*path))
            return text_format("holds a folder with the name of a file or a link, %.60s", part);
        if (name_is_hidden(part))
            break;
    }
    free(*path);
    *path = NULL;
    return NULL;
}

// One that is too large gets a size that shows it, and no contents.
static char *fill(struct archive *archive, int file, const char *path, int64_t stated,
                  Allowance *allowance)
{
    static char block[BLOCK_BYTES];
    const int64_t most = bytes_worth_keeping(path);
    int64_t total = 0;
    for (la_ssize_t got = 1; most > 0 && got > 0 && stated <= most && total <= most; total += got) {
        got = archive_read_data(archive, block, sizeof block);
        if (got < 0)
            return damage(archive);
        if (write(file, block, (size_t)got) != got)
            cannot_write(path);
    }
    if (most > 0 && stated > most && ftruncate(file, most + 1) != 0)
        cannot_write(path);
    return spend(allowance, total > stated ? total - stated : 0, 0);
}

static bool is_tar(struct archive *archive)
{
    return (archive_format(archive) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_TAR;
}

static char *take_entry(struct archive *archive, struct archive_entry *entry, const char *folder,
                        Allowance *allowance)
{
    const char *name = archive_entry_pathname(entry);
    if (!name)
        return text_format("holds a name that cannot be read");
    if (archive_entry_is_encrypted(entry))
        return text_format("needs a password");
    FREED char *path = text_format("%s", folder);
    char *problem = spend(allowance, archive_entry_size(entry), 1);
    if (!problem)
        problem = make_way(name, archive_entry_filetype(entry) != AE_IFDIR, &path, allowance);
    if (problem || !path)
        return problem;

    if (archive_entry_filetype(entry) != AE_IFREG || archive_entry_hardlink(entry)) {
        make_dead_link(path);
        return NULL;
    }

    // "tar -u" adds a newer version after the old. Elsewhere, nothing says which of two is meant.
    if (is_tar(archive) || bytes_worth_keeping(path) == 0)
        unlink(path);
    const int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (file < 0 && errno == EEXIST)
        return text_format("holds two files called %.100s", name);
    if (file < 0)
        cannot_write(path);
    problem = fill(archive, file, path, archive_entry_size(entry), allowance);
    close(file);
    return problem;
}

static bool ends_near(const char *path, const char *marker, size_t length)
{
    char tail[TAIL_BYTES];
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    fseek(file, -TAIL_BYTES, SEEK_END); // a shorter file is read from its start
    const size_t got = fread(tail, 1, sizeof tail, file);
    fclose(file);
    return memmem(tail, got, marker, length);
}

// libarchive takes the end of the file for the end of a tar or a rar, wherever that falls. Each has
// a last block, though a rar of version 4 may do without.
static bool is_complete(struct archive *archive, const char *path)
{
    struct stat status;
    const int64_t position = archive_filter_bytes(archive, -1);
    if (stat(path, &status) != 0 || position > status.st_size)
        return false;
    if (archive_format(archive) == ARCHIVE_FORMAT_RAR_V5)
        return ends_near(path, "\3\5\4\0", 4) || ends_near(path, "\3\5\0\0", 4);
    if (archive_format(archive) == ARCHIVE_FORMAT_RAR)
        return position == status.st_size || ends_near(path, "\x7B\0\x40", 3) ||
               ends_near(path, "\x7B\0\0\7", 4);
    return !is_tar(archive) ||
           archive_filter_bytes(archive, 0) - archive_read_header_position(archive) >= TAR_BLOCK;
}

static char *take_all(struct archive *archive, const char *path, const char *folder,
                      Allowance *allowance)
{
    if (archive_read_open_filename(archive, path, BLOCK_BYTES) != ARCHIVE_OK)
        return damage(archive);
    for (;;) {
        struct archive_entry *entry;
        const int status = archive_read_next_header(archive, &entry);
        if (status == ARCHIVE_EOF)
            return is_complete(archive, path) ? NULL : text_format("is cut off");
        if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
            return damage(archive);
        char *problem = take_entry(archive, entry, folder, allowance);
        if (problem)
            return problem;
    }
}

char *unpack(const char *path, const char *folder, Allowance *allowance)
{
    folder_make(folder);

    // libarchive gives names in the locale's encoding, and drops those that it lacks letters for.
    const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL), before = uselocale(utf8);
    struct archive *archive = archive_read_new();
    if (!archive)
        give_up("out of memory");
    archive_read_support_filter_gzip(archive);
    archive_read_support_filter_bzip2(archive);
    archive_read_support_filter_xz(archive);
    archive_read_support_format_tar(archive);
    archive_read_support_format_7zip(archive);
    archive_read_support_format_rar(archive);
    archive_read_support_format_rar5(archive);
    archive_read_support_format_zip_seekable(archive); // by its index, which a cut-off zip lacks
    char *problem = take_all(archive, path, folder, allowance);
    archive_read_free(archive);
    uselocale(before);
    if (utf8)
        freelocale(utf8);
    return problem;
}

static void copy_file(const char *from, const char *to, off_t size)
{
    const int64_t most = bytes_worth_keeping(to);
    const int in = open(from, O_RDONLY | O_CLOEXEC);
    if (in < 0)
        give_up("cannot read %s: %s", text_clean(from, strlen(from)), strerror(errno));
    const int out = open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (out < 0 || (most > 0 && size > most && ftruncate(out, most + 1) != 0))
        cannot_write(to);
    for (ssize_t sent = 1; size <= most && sent > 0;)
        if ((sent = sendfile(out, in, NULL, BLOCK_BYTES)) < 0)
            cannot_write(to);
    close(in);
    close(out);
}

static void copy(const char *from, const char *to, int depth)
{
    struct stat status;
    const bool exists = (depth == 0 ? stat(from, &status) : lstat(from, &status)) == 0;
    if (exists && S_ISREG(status.st_mode)) {
        copy_file(from, to, status.st_size);
    } else if (exists && S_ISDIR(status.st_mode)) {
        folder_make(to);
        struct dirent **entries = NULL;
        const int count = depth > MOST_FOLDER_DEPTH ? 0 : scandir(from, &entries, NULL, NULL);
        for (int i = 0; i < count; free(entries[i++])) {
            FREED char *inner = text_format("%s/%s", from, entries[i]->d_name);
            FREED char *original = text_format("%s/%s", to, entries[i]->d_name);
            if (!name_is_hidden(entries[i]->d_name))
                copy(inner, original, depth + 1);
        }
        free(entries);
    } else {
        make_dead_link(to);
    }
}

void unpack_copy(const char *from, const char *to)
{
    copy(from, to, 0);
}
