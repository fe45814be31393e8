// triangle-lab's commands. Each returns the exit status.
#pragma once

#include "arguments.h"

// workspace_commands.c: these need only a POSIX system.
int command_workspace(const Arguments *given);
int command_next(const Arguments *given);
int command_progress(const Arguments *given);
int command_grader(const Arguments *given);
int command_vet(const Arguments *given);
int command_show(const Arguments *given);
int command_list(const Arguments *given);
int command_outline(const Arguments *given);

// `pack` writes a new zip of the workspace. Without --out, that becomes its submission.zip.
int command_submit(const Arguments *given, void pack(const Arguments *given, const char *zip));
int command_submit_whole_folders(const Arguments *given);

// marking_commands.c: these need Linux, and the checker's libraries.
int command_grade(const Arguments *given);
int command_hint(const Arguments *given);
int command_cause(const Arguments *given);
int command_watch(const Arguments *given);
int command_build(const Arguments *given);
int command_class(const Arguments *given);
int command_gradebook(const Arguments *given);
int command_submit_marked_files(const Arguments *given);
