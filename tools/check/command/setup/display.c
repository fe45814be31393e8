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
#define SOCKET_FOLDER "/tmp/.X11-unix"
#define MOST_NUMBERS_TRIED 20

// Xvfb finds a number itself only where it can make a socket file, and WSL mounts their folder
// read-only. Given a number, it makes do with an abstract socket. NULL if it needs none.
static char *number_to_ask_for(void)
{
    static int tried;
    if (!is_folder(SOCKET_FOLDER) || access(SOCKET_FOLDER, W_OK) == 0)
        return NULL;
    return text_format(":%d", 1000 + getpid() % 1000 * 50 + tried++);
}

Display display_start(bool with_opengl)
{
    FREED char *xvfb = find_command("Xvfb");
    if (!xvfb)
        give_up("Xvfb is missing. Install xvfb.");
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        give_up("cannot make a pipe");

    FREED char *number = number_to_ask_for();
    const pid_t pid = fork_tied(SIGTERM);
    if (pid == 0) {
        FREED char *descriptor = text_format("%d", dup(ends[1]));
        const int null = open("/dev/null", O_RDWR);
        for (int stream = 0; stream < 3; stream++)
            dup2(null, stream);
        setpgid(0, 0); // Ctrl-C reaches us first, and we stop it after its clients
        signals_reset();
        execl(xvfb, xvfb, "-displayfd", descriptor, "-screen", "0", "1600x1200x24", "-nolisten",
              "tcp", "-noreset", with_opengl ? "+extension" : "-extension", "GLX", number,
              (char *)NULL);
        _exit(127);
    }
    close(ends[1]);
    return (Display){.pid = pid,
                     .announcement = ends[0],
                     .with_opengl = with_opengl,
                     .has_fixed_number = number};
}

static bool announces_itself(Display *display)
{
    // Xvfb dies if the pipe closes before it has written the newline too.
    char number[12] = {0};
    struct pollfd ready = {.fd = display->announcement, .events = POLLIN};
    for (size_t at = 0; at < sizeof number - 1 && !strchr(number, '\n'); at++)
        if (poll(&ready, 1, START_MILLISECONDS) != 1 ||
            read(display->announcement, number + at, 1) != 1)
            break;
    close(display->announcement);
    snprintf(display->name, sizeof display->name, ":%d", (int)strtol(number, NULL, 10));
    return strchr(number, '\n');
}

void display_await(Display *display)
{
    for (int tries = 1; !announces_itself(display); tries++) {
        if (!display->has_fixed_number || tries == MOST_NUMBERS_TRIED)
            give_up("Xvfb would not start. Run \"Xvfb :99\" to see why.");
        display_stop(display);
        *display = display_start(display->with_opengl);
    }
}

void display_stop(const Display *display)
{
    kill(display->pid, SIGTERM);
    waitpid(display->pid, NULL, 0);
}
