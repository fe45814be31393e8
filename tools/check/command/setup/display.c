#include "display.h"

#include "files.h"
#include "processes.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define START_MILLISECONDS 60000

Display display_start(bool with_opengl)
{
    FREED char *xvfb = find_command("Xvfb");
    if (!xvfb)
        give_up("Xvfb is missing. Install xvfb.");
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        give_up("cannot make a pipe");

    const pid_t pid = fork_tied(SIGTERM);
    if (pid == 0) {
        FREED char *descriptor = text_format("%d", dup(ends[1]));
        const int null = open("/dev/null", O_RDWR);
        for (int stream = 0; stream < 3; stream++)
            dup2(null, stream);
        setpgid(0, 0); // Ctrl-C reaches us first, and we stop it after its clients
        signals_reset();
        execl(xvfb, xvfb, "-displayfd", descriptor, "-screen", "0", "1600x1200x24", "-nolisten",
              "tcp", "-noreset", with_opengl ? "+extension" : "-extension", "GLX", (char *)NULL);
        _exit(127);
    }
    close(ends[1]);
    return (Display){.pid = pid, .announcement = ends[0]};
}

void display_await(Display *display)
{
    // Xvfb dies if the pipe closes before it has written the newline too.
    char number[12] = {0};
    struct pollfd ready = {.fd = display->announcement, .events = POLLIN};
    for (size_t at = 0; !strchr(number, '\n'); at++)
        if (at == sizeof number - 1 || poll(&ready, 1, START_MILLISECONDS) != 1 ||
            read(display->announcement, number + at, 1) != 1)
            give_up("Xvfb would not start. Run \"Xvfb :99\" to see why.");
    close(display->announcement);
    snprintf(display->name, sizeof display->name, ":%d", (int)strtol(number, NULL, 10));
}

void display_stop(const Display *display)
{
    kill(display->pid, SIGTERM);
    waitpid(display->pid, NULL, 0);
}
