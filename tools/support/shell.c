#include "shell.h"

#include "files.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define MOST_WORDS 12

int shell_run(char **output, const char *script, ...)
{
    char *words[MOST_WORDS + 1] = {"sh", "-c", (char *)script, "sh"};
    va_list more;
    va_start(more, script);
    for (int i = 4; i < MOST_WORDS && words[i - 1]; i++)
        words[i] = va_arg(more, char *);
    va_end(more);

    int ends[2] = {-1, -1};
    fflush(stdout);
    const pid_t pid = output && pipe(ends) != 0 ? -1 : fork();
    if (pid < 0)
        give_up("cannot start sh: %s", strerror(errno));
    if (pid == 0) {
        if (output) {
            dup2(ends[1], STDOUT_FILENO);
            close(ends[0]);
            close(ends[1]);
        }
        execvp("sh", words);
        _exit(127);
    }
    if (output) {
        close(ends[1]);
        *output = stream_read(fdopen(ends[0], "r"), "a command's output", NULL);
    }
    int status;
    if (waitpid(pid, &status, 0) != pid || !WIFEXITED(status))
        give_up("a command was interrupted: %s", script);
    return WEXITSTATUS(status);
}
