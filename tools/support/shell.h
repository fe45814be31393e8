// Runs a line of shell on any POSIX system, for the course's own short jobs. It sets no limits.
#pragma once

// The words, which end with NULL, are its $1, $2 and so on, so they stay text. Returns its exit
// status. If `output` is not NULL, it gets what the script printed, to be freed.
int shell_run(char **output, const char *script, ...) __attribute__((sentinel));
