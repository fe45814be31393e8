#include "pack.h"

#include "../code/filenames.h"
#include "../code/todo.h"
#include "files.h"
#include "submission.h"

#include <archive.h>
#include <archive_entry.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static bool add_file(struct archive *archive, const char *name, const char *bytes, size_t length)
{
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, name);
    archive_entry_set_mode(entry, AE_IFREG | 0644);
    archive_entry_set_size(entry, (la_int64_t)length);
    archive_entry_set_mtime(entry, time(NULL), 0);
    const bool added = archive_write_header(archive, entry) >= ARCHIVE_WARN &&
                       archive_write_data(archive, bytes, length) == (la_ssize_t)length;
    archive_entry_free(entry);
    return added;
}

static void write_zip(const char *zip, const Sources *sources, const char *record, size_t length)
{
    const int file = open(zip, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0)
        give_up("cannot write %s: %s", zip, strerror(errno));
    struct archive *archive = archive_write_new();
    bool written = archive_write_set_format_zip(archive) == ARCHIVE_OK &&
                   archive_write_open_fd(archive, file) == ARCHIVE_OK &&
                   add_file(archive, "workspace.txt", record, length);
    for (const Source *source = sources->list; source < sources->list + sources->count; source++)
        written = written && add_file(archive, source->name, source->text, strlen(source->text));
    if (!written || archive_write_close(archive) != ARCHIVE_OK || close(file) != 0) {
        const char *cause = archive_error_string(archive);
        remove(zip);
        give_up("cannot write %s: %s", zip, cause ? cause : "it could not be closed");
    }
    archive_write_free(archive);
}

static void list_source(const Source *source, const Sources *starter)
{
    const char *handed_out = sources_text(starter, source->name);
    FREED char *name = text_clean(source->name, strlen(source->name));
    const bool is_same = handed_out && strcmp(handed_out, source->text) == 0;
    printf("  %s%s\n", name, is_same ? " (unchanged)" : "");
}

// The workspace's own build takes these, and marking does not.
static void warn_of_common(const char *course, const char *folder)
{
    FREED char *common = text_format("%s/common", folder);
    struct dirent **entries = NULL;
    const int count = scandir(common, &entries, NULL, alphasort);
    for (int i = 0; i < count; free(entries[i++])) {
        const char *name = entries[i]->d_name;
        FREED char *courses = text_format("%s/common/%s", course, name);
        FREED char *shown = text_clean(name, strlen(name));
        if (name[0] != '.' && name_is_c(name) && access(courses, F_OK) != 0)
            printf("%sNot packed: common/%s. Move it to src/, since marking uses the course's "
                   "common/.%s\n",
                   YELLOW, shown, RESET);
    }
    free(entries);
}

void pack_workspace(const char *course, const Lab *lab, const Sources *starter, const char *folder,
                    const char *zip)
{
    FREED char *path = text_format("%s/workspace.txt", folder);
    size_t length = 0;
    FREED char *record = stream_read(fopen(path, "rb"), path, &length);
    Intake intake = submission_take(folder, lab, starter);
    if (intake.problem)
        give_up("nothing was packed, since this could not be marked: %s", intake.problem);
    const Sources *sources = &intake.sources;
    write_zip(zip, sources, record, length);

    printf("Packed for %s:\n  workspace.txt\n", lab->id);
    for (int i = 0; i < sources->count; i++)
        list_source(&sources->list[i], starter);
    fputs(intake.remarks ? intake.remarks : "", stdout);
    todos_print(sources);
    warn_of_common(course, folder);
    intake_free(&intake);
}
