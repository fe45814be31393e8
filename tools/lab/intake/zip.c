#include "zip.h"

#include "text.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static bool add_file(struct archive *archive, const Source *file)
{
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, file->name);
    archive_entry_set_mode(entry, AE_IFREG | 0644);
    archive_entry_set_size(entry, (la_int64_t)file->length);
    archive_entry_set_mtime(entry, time(NULL), 0);
    const bool added =
        archive_write_header(archive, entry) >= ARCHIVE_WARN &&
        archive_write_data(archive, file->text, file->length) == (la_ssize_t)file->length;
    archive_entry_free(entry);
    return added;
}

void zip_write(const char *path, const Sources *files)
{
    const int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0)
        give_up("cannot write %s: %s", path, strerror(errno));

    // libarchive says that the names are UTF-8 only if the locale is.
    const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL), before = uselocale(utf8);
    struct archive *archive = archive_write_new();
    bool written = archive_write_set_format_zip(archive) == ARCHIVE_OK &&
                   archive_write_open_fd(archive, file) == ARCHIVE_OK;
    for (int i = 0; i < files->count; i++)
        written = written && add_file(archive, &files->list[i]);
    if (!written || archive_write_close(archive) != ARCHIVE_OK || close(file) != 0) {
        const int cause = archive_errno(archive);
        remove(path);
        give_up("cannot write %s: %s", path,
                cause > 0 ? strerror(cause) : "it could not be closed");
    }
    archive_write_free(archive);
    uselocale(before);
    if (utf8)
        freelocale(utf8);
}
