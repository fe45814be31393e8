// One file or folder at the top of a class's download, and whose its name says that it is.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum { NOBODY, PLAIN, MOODLE_NAME, CANVAS_NAME, BLACKBOARD_NAME, BRIGHTSPACE_NAME } Naming;
typedef enum { MARKED, EARLIER_ATTEMPT, NOT_WORK, NOBODYS } Use;

// No string is NULL.
typedef struct {
    char *file; // as it is in the download
    bool is_folder;
    Naming naming;
    char *owner; // the same in all of one student's entries
    char *submission, *name, *id;
    char *original; // the name that the student gave it
    char *attempt;  // a later one sorts later; "" if that is not known
    bool is_late;
    Use use;
} Entry;

Entry entry_read(const char *file, bool is_folder);
void entry_free(Entry *entry);

// The length of the "41001-67890 - " that a file or a submission from Brightspace starts with, or
// 0.
size_t entry_brightspace_numbers(const char *name);
