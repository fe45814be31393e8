// The only code that changes a student's files. A command locks the workspace first. Each file is
// written beside its place and then renamed, so it is always either the old one or the new one.
//
// Names are relative to the workspace. All of these give up with the reason if they fail.
#pragma once

#include "../code/sources.h"

// Waits for any other command that has it. The lock lasts until this process ends.
void student_lock(const char *workspace);

bool student_has(const char *name);     // a file, a folder or a link
Sources student_read(const char *name); // that folder's files, under their names within it

void student_write(const char *name, const char *bytes, size_t length);
void student_write_folder(const char *name, const Sources *files); // in place of any that is there
void student_rename(const char *from, const char *to);             // never over anything
void student_remove(const char *name);                             // a file, or a whole folder

// Copies the file as it is now, since an editor may have saved it again. The copy is `wished`, or
// `wished-2` and on if another is there. Returns that name.
char *student_keep_copy(const char *name, const char *wished);
