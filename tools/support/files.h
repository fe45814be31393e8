// Files and folders, for triangle-check and triangle-lab. Returned strings are the caller's.
#pragma once

#include "text.h"

#include <stdio.h>

// At most `limit` bytes and a final NUL, or NULL if it cannot be read. `length` may be NULL.
char *file_read(const char *path, size_t limit, size_t *length);

// All that is left of it, with a final NUL, and closes it. Gives up if it is NULL or fails.
char *stream_read(FILE *stream, const char *name, size_t *length);

// These give up if they cannot write.
void file_write(const char *path, const void *bytes, size_t length);
void file_require_writable(const char *path);
void folder_make(const char *path); // with its parents
void folder_make_above(const char *path);
char *folder_make_temporary(const char *prefix);
char *folder_make_scratch(void);  // a temporary one that goes when this process exits
void folder_remove_scratch(void); // only for an end that runs no handlers

void folder_remove(const char *path); // with all that is in it; links are not followed
bool is_folder(const char *path);
bool file_exists(const char *path); // or a folder

// The folder that holds this program.
char *own_folder(void);

// Where a shell would find the command, or NULL.
char *find_command(const char *name);
