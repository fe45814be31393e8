// A class's work, as a learning system or GitHub Classroom gives it, or a folder each.
#pragma once

#include "../code/sources.h"
#include "entry.h"

typedef struct {
    const char *submission, *name, *id;
    Entry *entries;
    int count;
} Student;

typedef struct {
    char *folder; // that holds the entries
    Entry *entries;
    int entry_count;
    Student *students; // in the order of `submission`
    int count;
} Download;

// `path` is a folder or an archive, which is unpacked into `scratch`. The folder `out` is passed
// over. Gives up if nobody's work is there.
Download download_read(const char *path, const char *scratch, const char *out,
                       const Sources *starter);
void download_free(Download *download);

// The path of that student's work. If it is in several files, they are copied into `spare`, which
// is not there yet, under the names that the student gave them. To be freed.
char *download_fetch(const Download *download, const Student *student, const char *spare);
