#include "gather.h"

#include "../code/filenames.h"
#include "../definition/record.h"
#include "encoding.h"
#include "files.h"
#include "list.h"
#include "unpack.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MOST_ENTRIES 20000
#define MOST_TEXT_MEGABYTES 32

typedef struct {
    SentFiles sent_files;
    Allowance allowance;
    char *scratch;
    int entries, archives;
    size_t text_bytes;
} Gathering;

// Where a file lies.
typedef struct {
    int archive, nesting, depth;
} Within;

static void visit(Gathering *gathering, const char *real, const char *path, Within within);

static Sent *add(Gathering *gathering, const char *path, Within within)
{
    SentFiles *sent_files = &gathering->sent_files;
    sent_files->list = list_with_room(sent_files->list, (size_t)sent_files->count, sizeof(Sent));
    Sent *sent = &sent_files->list[sent_files->count++];
    *sent = (Sent){.path = text_format("%s", path), .kind = SENT_OTHER, .archive = within.archive};
    return sent;
}

static void add_unopened(Gathering *gathering, const char *path, Within within, char *fault)
{
    Sent *sent = add(gathering, path, within);
    sent->kind = SENT_UNOPENED;
    sent->fault = fault;
}

static int is_wanted(const struct dirent *entry)
{
    static const char *const left_out[] = {"build", "CMakeFiles", "cmake-build-*",
                                           "*.yours-[0-9h]*"};
    for (size_t i = 0; i < LENGTH_OF(left_out); i++)
        if (fnmatch(left_out[i], entry->d_name, 0) == 0)
            return false;
    return !name_is_hidden(entry->d_name);
}

static void visit_folder(Gathering *gathering, const char *folder, const char *prefix,
                         Within within)
{
    FREED char *record = text_format("%s/workspace.txt", folder);
    FREED char *sources = text_format("%s/src", folder);
    const bool is_workspace = access(record, F_OK) == 0 && is_folder(sources);
    if (is_workspace && move_is_unfinished(folder))
        gathering->sent_files.problem = text_format(UNFINISHED_MOVE);
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_wanted, alphasort);
    if (count < 0)
        add_unopened(gathering, *prefix ? prefix : "its folder", within,
                     text_format("cannot be read"));
    within.depth++;
    for (int i = 0; i < count; free(entries[i++])) {
        const char *name = entries[i]->d_name;
        if (gathering->sent_files.problem ||
            (is_workspace && fnmatch("submission*.zip", name, 0) == 0))
            continue;
        FREED char *real = text_format("%s/%s", folder, name);
        FREED char *path = text_format("%s%s%s", prefix, *prefix ? "/" : "", name);
        visit(gathering, real, path, within);
    }
    free(entries);
}

static void visit_archive(Gathering *gathering, const char *real, const char *path, off_t size,
                          Within within)
{
    if (!gathering->scratch)
        gathering->scratch = folder_make_temporary("triangle-lab");
    const Within inside = {++gathering->archives, within.nesting + 1, 0};
    FREED char *folder = text_format("%s/%d", gathering->scratch, inside.archive);
    char *fault;
    if (inside.nesting > MOST_NESTING)
        fault = text_format("is an archive more than %d deep in archives", MOST_NESTING);
    else if (size > (off_t)MOST_STUDENT_MEGABYTES << 20)
        fault = text_format("is larger than %d MB", MOST_STUDENT_MEGABYTES);
    else
        fault = unpack(real, folder, &gathering->allowance);
    if (fault)
        add_unopened(gathering, path, within, fault);
    else
        visit_folder(gathering, folder, path, inside);
    folder_remove(folder);
}

static void read_source(Gathering *gathering, const char *real, Sent *sent)
{
    size_t length = 0;
    FREED char *bytes = file_read(real, MOST_SOURCE_BYTES + 1, &length);
    if (!bytes)
        sent->fault = text_format("cannot be read");
    else if (length > MOST_SOURCE_BYTES)
        sent->fault = text_format("is larger than %d MB", MOST_SOURCE_BYTES >> 20);
    else if (!(sent->text = text_decode(bytes, length)))
        sent->fault = text_format("is not text");
    if (!sent->text)
        sent->text = text_format("%s", "");
    sent->kind = SENT_SOURCE;
    sent->symbols = symbols_read(sent->text);
    if ((gathering->text_bytes += length) > (size_t)MOST_TEXT_MEGABYTES << 20)
        gathering->sent_files.problem =
            text_format("it holds more than %d MB of sources", MOST_TEXT_MEGABYTES);
}

// Some systems take only .txt files. The name is NULL if it is not C.
static char *name_of_c_in_text(const char *real)
{
    FREED char *text = name_is_text(real) ? text_file_read(real, MOST_SOURCE_BYTES) : NULL;
    if (!text || !strstr(text, "#include \""))
        return NULL;
    const char *name = name_of(real);
    return text_format("%.*s.c", (int)(strlen(name) - strlen(".txt")), name);
}

static void visit_file(Gathering *gathering, const char *real, const char *path, Within within)
{
    Sent *sent = add(gathering, path, within);
    const char *name = name_of(path);
    if (strcmp(name, "workspace.txt") == 0) {
        sent->kind = SENT_RECORD;
        sent->lab = record_field(real, "lab");
        sent->format = record_field(real, "format");
        sent->own = record_field(real, "own");
    } else if ((sent->name = name_as_source(name)) || (sent->name = name_of_c_in_text(real))) {
        read_source(gathering, real, sent);
    }
}

// A link could lead to someone else's work, and a FIFO would block. Only the path that the command
// was given may be a link.
static void visit(Gathering *gathering, const char *real, const char *path, Within within)
{
    struct stat status;
    const bool is_given = within.depth == 0;
    if (++gathering->entries > MOST_ENTRIES)
        gathering->sent_files.problem =
            text_format("it holds more than %d files and folders", MOST_ENTRIES);
    else if ((is_given ? stat(real, &status) : lstat(real, &status)) != 0)
        add_unopened(gathering, path, within, text_format("is not there, or is a link"));
    else if (S_ISDIR(status.st_mode) && within.depth > MOST_FOLDER_DEPTH)
        add_unopened(gathering, path, within,
                     text_format("is more than %d folders deep", MOST_FOLDER_DEPTH));
    else if (S_ISDIR(status.st_mode))
        visit_folder(gathering, real, path, within);
    else if (!S_ISREG(status.st_mode))
        add(gathering, path, within)->kind = SENT_LINK;
    else if (name_archive_stem(name_of(path)))
        visit_archive(gathering, real, path, status.st_size, within);
    else
        visit_file(gathering, real, path, within);
}

// A workspace may be given by its src/.
static void visit_workspace_of(Gathering *gathering, const char *sources)
{
    static const char *const beside[] = {"shaders", "workspace.txt"};
    visit(gathering, sources, "src", (Within){0});
    for (size_t i = 0; i < LENGTH_OF(beside) && !gathering->sent_files.problem; i++) {
        FREED char *real = text_format("%s/../%s", sources, beside[i]);
        if (access(real, F_OK) == 0)
            visit(gathering, real, beside[i], (Within){.depth = 1});
    }
}

SentFiles gather(const char *path)
{
    Gathering gathering = {.allowance = {MOST_STUDENT_MEGABYTES, MOST_STUDENT_ENTRIES, 0, 0}};
    if (is_folder(path) && (text_ends_with(path, "/src") || text_ends_with(path, "/src/")))
        visit_workspace_of(&gathering, path);
    else
        visit(&gathering, path, is_folder(path) ? "" : name_of(path), (Within){0});
    if (gathering.scratch)
        folder_remove(gathering.scratch);
    free(gathering.scratch);
    return gathering.sent_files;
}

void sent_files_free(SentFiles *sent_files)
{
    for (Sent *sent = sent_files->list; sent < sent_files->list + sent_files->count; sent++) {
        free(sent->path);
        free(sent->fault);
        free(sent->name);
        free(sent->text);
        free(sent->lab);
        free(sent->format);
        free(sent->own);
        symbols_free(&sent->symbols);
    }
    free(sent_files->list);
    free(sent_files->problem);
}
