#include "download.h"

#include "../code/filenames.h"
#include "../intake/unpack.h"
#include "class_folder.h"
#include "encoding.h"
#include "files.h"
#include "list.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MOST_RECEIPT_BYTES 1024

static void replace(char **text, char *other)
{
    free(*text);
    *text = other;
}

static int by_owner(const void *a, const void *b)
{
    const Entry *left = a, *right = b;
    const int order = strcmp(left->owner, right->owner);
    return order != 0 ? order : strcmp(left->file, right->file);
}

static int by_submission(const void *a, const void *b)
{
    return strcmp(((const Student *)a)->submission, ((const Student *)b)->submission);
}

// The length of what all those entries' ids start with, up to and with that separator.
static size_t shared_start(const Download *download, Naming naming, char separator)
{
    const char *first = NULL;
    size_t length = 0;
    for (int i = 0; i < download->entry_count; i++) {
        const Entry *entry = &download->entries[i];
        if (entry->naming != naming || !*entry->id)
            continue;
        if (!first)
            first = entry->id, length = strlen(first) - 1;
        while (strncmp(first, entry->id, length) != 0)
            length--;
    }
    while (length > 0 && first[length - 1] != separator)
        length--;
    return length;
}

// Its first line is "Name: Full Name (username)".
static void read_receipt(const char *folder, Entry *entry)
{
    FREED char *path = text_format("%s/%s", folder, entry->file);
    size_t length = 0;
    FREED char *bytes = file_read(path, MOST_RECEIPT_BYTES, &length);
    FREED char *line = bytes ? text_decode(bytes, length) : NULL;
    if (!line)
        return;
    line[strcspn(line, "\n")] = '\0';
    const char *colon = strchr(line, ':'), *open = strrchr(line, '(');
    if (!colon || !open || open < colon + 3)
        return;
    FREED char *ending = text_format("_%.*s", (int)strcspn(open + 1, ")"), open + 1);
    if (!text_ends_with(entry->id, ending))
        return;
    replace(&entry->name, text_format("%.*s", (int)(open - colon) - 3, colon + 2));
    replace(&entry->submission, text_format("%s", ending + 1));
}

// An assignment's name and a username may both have underscores. A receipt shows where they part.
static void find_usernames(Download *download)
{
    Entry *const end = download->entries + download->entry_count;
    size_t start = shared_start(download, BLACKBOARD_NAME, '_');
    for (Entry *entry = download->entries; entry < end; entry++) {
        if (entry->naming != BLACKBOARD_NAME || entry->use != NOT_WORK)
            continue;
        read_receipt(download->folder, entry);
        if (*entry->submission && strlen(entry->id) - strlen(entry->submission) < start)
            start = strlen(entry->id) - strlen(entry->submission);
    }
    for (Entry *entry = download->entries; entry < end; entry++) {
        if (entry->naming != BLACKBOARD_NAME)
            continue;
        replace(&entry->submission, text_format("%s", entry->id + start));
        replace(&entry->id, text_format("%s", entry->submission));
    }
}

// Clones are called ASSIGNMENT-username, and their folder may be ASSIGNMENT-submissions.
static void find_clones(Download *download, const char *enclosing)
{
    Entry *const end = download->entries + download->entry_count;
    for (Entry *entry = download->entries; entry < end; entry++) {
        FREED char *git = text_format("%s/%s/.git", download->folder, entry->file);
        if (entry->naming == PLAIN && access(git, F_OK) == 0)
            replace(&entry->id, text_format("%s", entry->file));
    }
    size_t start = shared_start(download, PLAIN, '-');
    if (text_ends_with(enclosing, "-submissions") &&
        strlen(enclosing) - strlen("submissions") < start)
        start = strlen(enclosing) - strlen("submissions");
    for (Entry *entry = download->entries; entry < end; entry++)
        if (entry->naming == PLAIN && *entry->id)
            replace(&entry->id, text_format("%s", entry->id + start));
}

// A folder beside the archive that it was unpacked from goes with it.
static void join_unpacked(Download *download)
{
    Entry *const end = download->entries + download->entry_count;
    for (Entry *folder = download->entries; folder < end; folder++)
        for (const Entry *entry = download->entries; folder->naming == PLAIN && entry < end;
             entry++) {
            const size_t length = strlen(folder->file);
            if (entry->naming <= PLAIN || strncmp(entry->file, folder->file, length) != 0 ||
                name_archive_stem(entry->file) != length)
                continue;
            Entry joined = entry_read(entry->file, false);
            replace(&joined.file, text_format("%s", folder->file));
            joined.original[name_archive_stem(joined.original)] = '\0';
            joined.is_folder = true;
            entry_free(folder);
            *folder = joined;
        }
}

// Canvas has no attempts in its names, but a file that is sent again gets a counter and a higher
// id. A student's own part-1.c and part-2.c are two files.
static bool is_sent_again(const Entry *earlier, const Entry *later, const Sources *starter)
{
    FREED char *plain = name_without_counter(earlier->original);
    FREED char *other = name_without_counter(later->original);
    FREED char *source = text_format("%s/%s", name_is_glsl(plain) ? "shaders" : "src", plain);
    return strcasecmp(plain, other) == 0 &&
           (!name_is_c(plain) || strcmp(plain, earlier->original) == 0 ||
            strcmp(earlier->original, later->original) == 0 || sources_text(starter, source));
}

static bool is_earlier(const Entry *entry, const Entry *other, const Sources *starter)
{
    return *entry->attempt && strcmp(entry->attempt, other->attempt) < 0 &&
           (entry->naming != CANVAS_NAME || is_sent_again(entry, other, starter));
}

static Student read_student(Entry *entries, int count, const Sources *starter)
{
    Student student = {entries->submission, entries->name, entries->id, entries, count};
    for (Entry *entry = entries + count; entry-- > entries;) {
        if (entry->use == MARKED)
            student.submission = entry->submission;
        student.name = *entry->name ? entry->name : student.name;
        student.id = *entry->id ? entry->id : student.id;
        for (const Entry *other = entries; other < entries + count; other++)
            if (is_earlier(entry, other, starter))
                entry->use = EARLIER_ATTEMPT;
    }
    return student;
}

static void enrol(Download *download, const Sources *starter)
{
    Entry *const end = download->entries + download->entry_count;
    qsort(download->entries, (size_t)download->entry_count, sizeof(Entry), by_owner);
    download->students = list_new((size_t)download->entry_count + 1, sizeof(Student));
    for (Entry *first = download->entries, *next = first; first < end; first = next) {
        while (next < end && strcmp(next->owner, first->owner) == 0)
            next++;
        if (first->naming != NOBODY)
            download->students[download->count++] =
                read_student(first, (int)(next - first), starter);
    }
    qsort(download->students, (size_t)download->count, sizeof(Student), by_submission);
}

Download download_read(const char *path, const char *scratch, const char *out,
                       const Sources *starter)
{
    const ClassFolder level = class_folder_open(path, scratch, out);
    Download download = {level.folder, level.entries, level.count, NULL, 0};
    FREED char *prefix = level.prefix;
    FREED char *shown = text_clean(prefix, strlen(prefix));
    if (*shown)
        printf("The class is in %s\n", shown);
    FREED char *real = realpath(level.folder, NULL);
    join_unpacked(&download);
    find_usernames(&download);
    find_clones(&download, real ? name_of(real) : "");
    enrol(&download, starter);
    if (download.count == 0)
        give_up("%s holds no submissions. It needs a download from Moodle, Canvas, Blackboard or "
                "Brightspace, "
                "or a folder or an archive for each student.",
                path);
    return download;
}

void download_free(Download *download)
{
    for (int i = 0; i < download->entry_count; i++)
        entry_free(&download->entries[i]);
    free(download->entries);
    free(download->students);
    free(download->folder);
}

static void copy_entry(const Download *download, const Entry *entry, const char *spare)
{
    FREED char *from = text_format("%s/%s", download->folder, entry->file);
    FREED char *plain = name_without_counter(entry->original);
    const char *name = strcmp(plain, "workspace.txt") == 0 ? plain : entry->original;
    FREED char *to = text_format("%s/%s", spare, name);

    // Attempts whose order is not known stay apart, so that they are not taken for one program.
    if (entry->naming == BRIGHTSPACE_NAME && !*entry->attempt && *name) {
        const size_t length = strlen(entry->file) - strlen(entry->original) - strlen(" - ");
        replace(&to, text_format("%s/%.*s/%s", spare, (int)length, entry->file, name));
        folder_make_above(to);
    }
    if (access(to, F_OK) == 0)
        replace(&to, text_format("%s/%s", spare, entry->file));
    unpack_copy(from, to);
}

// Of someone who sent no file, it takes what there is, so that the reason can name that.
char *download_fetch(const Download *download, const Student *student, const char *spare)
{
    const Entry *const first = student->entries, *const end = first + student->count;
    Use wanted = NOT_WORK;
    int count = 0;
    const Entry *last = NULL;
    for (const Entry *entry = first; entry < end; entry++)
        wanted = entry->use == MARKED ? MARKED : wanted;
    for (const Entry *entry = first; entry < end; entry++)
        if (entry->use == wanted)
            last = entry, count++;
    if (count == 1 && !*last->original)
        return text_format("%s/%s", download->folder, last->file);
    folder_make(spare);
    for (const Entry *entry = first; entry < end; entry++)
        if (entry->use == wanted)
            copy_entry(download, entry, spare);
    return text_format("%s", spare);
}
