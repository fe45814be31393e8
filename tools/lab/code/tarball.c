#include "tarball.h"

#include "files.h"
#include "list.h"
#include "shell.h"

#include <stdlib.h>
#include <string.h>

#define BLOCK ((size_t)512)
#define YEAR_2000 946684800

// POSIX's ustar. Its numbers are octal text.
typedef struct {
    char name[100], mode[8], owner[8], group[8], size[12], time[12], sum[8], type, link[100];
    char magic[8], unused[247];
} Header;

static void write_header(char *block, const Source *file)
{
    Header header = {.mode = "0000644", .owner = "0000000", .group = "0000000", .type = '0'};
    if (strlen(file->name) >= sizeof header.name)
        give_up("the name %s is too long to be packed.", file->name);
    snprintf(header.name, sizeof header.name, "%s", file->name);
    snprintf(header.size, sizeof header.size, "%011o", (unsigned)file->length);
    snprintf(header.time, sizeof header.time, "%011o", YEAR_2000);
    memcpy(header.magic, (char[]){'u', 's', 't', 'a', 'r', 0, '0', '0'}, sizeof header.magic);
    memset(header.sum, ' ', sizeof header.sum);
    unsigned sum = 0;
    for (size_t i = 0; i < BLOCK; i++)
        sum += ((const unsigned char *)&header)[i];
    snprintf(header.sum, sizeof header.sum, "%07o", sum & 0777777);
    memcpy(block, &header, BLOCK);
}

static size_t bytes_for(const Source *file)
{
    return BLOCK + (file->length + BLOCK - 1) / BLOCK * BLOCK;
}

char *tarball_pack(const Sources *files, size_t *length)
{
    size_t size = 2 * BLOCK, at = 0; // it ends with two empty blocks
    for (int i = 0; i < files->count; i++)
        size += bytes_for(&files->list[i]);
    FREED char *tar = list_new(size, 1);
    for (const Source *file = files->list; file < files->list + files->count; file++) {
        write_header(tar + at, file);
        memcpy(tar + at + BLOCK, file->text, file->length);
        at += bytes_for(file);
    }

    FREED char *folder = folder_make_scratch();
    FREED char *plain = text_format("%s/files.tar", folder);
    FREED char *packed = text_format("%s.gz", plain);
    file_write(plain, tar, size);
    if (shell_run(NULL, "gzip -n \"$1\"", plain, NULL) != 0)
        give_up("gzip could not pack %s.", plain);
    return stream_read(fopen(packed, "rb"), packed, length);
}

void tarball_unpack(const char *path, const char *folder)
{
    // On a full disk, tar has a line to say about every file.
    FREED char *said = NULL;
    if (shell_run(&said, "tar -xzf - -C \"$2\" 2>&1 <\"$1\"", path, folder, NULL) != 0)
        give_up("%s cannot be unpacked (%.*s). If %s is full, make room, or set TMPDIR to another.",
                path, (int)strcspn(said, "\n"), said, folder);
}

bool tarball_is_damaged(const char *path)
{
    return shell_run(NULL, "gzip -t <\"$1\" 2>/dev/null", path, NULL) == 1;
}
