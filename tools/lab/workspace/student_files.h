// The only code that changes a student's files. A command locks the workspace first. Each file is
// written beside its place and then renamed, so it is always either the old one or the new one.
//
// Names are relative to the workspace. All of these give up with the reason if they fail.
#pragma once

#include "../code/sources.h"

// Waits for any other command that has it. The lock lasts until this process ends.
void student_lock(const char *workspace);

bool student_has(const char *name);          // a file, a folder or a link
Sources student_read(const char *name);      // that folder's files, under their names within it
Sources student_read_file(const char *name); // empty if it is not there

void student_write(const char *name, const char *bytes, size_t length);
void student_write_folder(const char *name, const Sources *files); // in place of any that is there
void student_rename(const char *from, const char *to);             // never over anything
void student_remove(const char *name);                             // a file, or a whole folder
void student_remove_others(const char *folder, const char *kept);  // names that spaces separate

// Where a copy of that file belongs, to be freed: in .lab/before/`when`/, with -2 and on after its
// name if another is there.
char *student_name_for_copy(const char *when, const Source *file);
