// Opens an archive that anyone may have made. It writes only below the folder that it is given.
#pragma once

#include <stdint.h>

#define MOST_SOURCE_BYTES (1 << 20)
#define MOST_STUDENT_MEGABYTES 500
#define MOST_STUDENT_ENTRIES 50000
#define MOST_NESTING 4
#define MOST_FOLDER_DEPTH 40

// Shared by all the archives of one student, or of one download.
typedef struct {
    int most_megabytes, most_entries;
    int64_t bytes, entries; // so far
} Allowance;

// `folder` is new. Only sources, .txt files and archives get their contents, and only if they are
// within their limit. Hidden folders stay empty, and a link leads nowhere.
// Returns NULL, or what is wrong in words to follow the archive's name. Gives up if it cannot
// write.
char *unpack(const char *path, const char *folder, Allowance *allowance);

// A loose file or folder, by the same rule. Only `from` itself may be a link.
void unpack_copy(const char *from, const char *to);
