#include "run.h"

#include "common.h"
#include "files.h"
#include "machine.h"
#include "processes.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/futex.h>
#include <poll.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#define TICK_MILLISECONDS 25
#define FROZEN_SECONDS 2.0 // that a tick took

static bool was_frozen;

static size_t count_words(char *const *words)
{
    size_t count = 0;
    while (words && words[count])
        count++;
    return count;
}

static void move_elsewhere(const Run *run, char **program)
{
    FREED char *found = find_command(program[0]);
    FREED char *here = getcwd(NULL, 0);
    if (found && here && *found != '/')
        program[0] = text_format("%s/%s", here, found);
    FREED char *empty = text_format("%s/some/other/folder", run->harness.folder);
    folder_make(empty);
    if (chdir(empty) != 0)
        _exit(127);
}

static _Noreturn void become_program(const Run *run, int output)
{
    setsid();
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    setenv("TERM", "dumb", 1);
    setenv("NO_COLOR", "1", 1);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});

    const size_t own = count_words(run->settings->program), more = count_words(run->arguments);
    char **program = allocate(own + more + 1, sizeof *program);
    for (size_t i = 0; i < own + more; i++)
        program[i] = i < own ? run->settings->program[i] : run->arguments[i - own];
    if (run->elsewhere)
        move_elsewhere(run, program);
    harness_exec(&run->harness, run->display, program);
}

// A terminal where there are any. Into a pipe, what printf() says just before abort() is lost.
static void open_output(int ends[2])
{
    char name[PATH_SIZE];
    struct termios mode;
    ends[0] = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (ends[0] >= 0 && unlockpt(ends[0]) == 0 && ptsname_r(ends[0], name, sizeof name) == 0 &&
        (ends[1] = open(name, O_WRONLY | O_NOCTTY | O_CLOEXEC)) >= 0) {
        if (tcgetattr(ends[1], &mode) == 0) {
            cfmakeraw(&mode);
            tcsetattr(ends[1], TCSANOW, &mode);
        }
        return;
    }
    if (ends[0] >= 0)
        close(ends[0]);
    if (pipe2(ends, O_CLOEXEC) != 0)
        give_up("cannot make a pipe");
}

void run_start(Run *run)
{
    descendants_adopt();
    run->signals = signals_open();
    run->desktop = desktop_open(run->display);
    run->harness = harness_create(run->settings, &run->driver, run->kinds);
    run->simulated = &run->harness.shared->simulated;
    run->seen = &run->harness.shared->seen;
    run->output = allocate(MOST_OUTPUT + 1, 1);
    run->output_length = 0;
    run->exited = false;
    run->subject = (Finding){.kind = FOUND_WRONG_RESULT};
    run->frames_then = run->notifications_then = 0;
    run->next_survey = run->last_ping = run->last_pong = 0;
    run->last_frame = seconds_now();
    run->idles |= run->baseline && run->baseline->known && run->baseline->idles;

    int ends[2];
    open_output(ends);
    run->pid = fork_tied(SIGKILL);
    if (run->pid == 0)
        become_program(run, ends[1]);
    close(ends[1]);
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    run->output_pipe = ends[0];
}

void run_halt(Run *run)
{
    if (!run->exited && run->pid > 0)
        kill(-run->pid, SIGKILL);
    run->pid = 0;
    descendants_kill();
}

void run_stop(Run *run)
{
    run_halt(run);
    for (uint32_t i = 0; i < run->settings->ignored_count; i++)
        run->verdict.ignored_came_up[i] |= run->seen->ignored_came_up[i];
    close(run->output_pipe);
    close(run->signals);
    free(run->output);
    desktop_close(&run->desktop);
    harness_destroy(&run->harness);
}

static void read_output(Run *run)
{
    while (run->output_pipe >= 0 && run->output_length < MOST_OUTPUT) {
        char *end = run->output + run->output_length;
        const ssize_t got = read(run->output_pipe, end, MOST_OUTPUT - run->output_length);
        if (got < 0 && errno != EIO) // which is how a terminal ends
            return;
        if (got <= 0) {
            close(run->output_pipe);
            run->output_pipe = -1;
            return;
        }
        for (ssize_t i = 0; i < got; i++)
            if (end[i] == '\0')
                end[i] = '?';
        run->output_length += (size_t)got;
    }
}

static void read_desktop(Run *run)
{
    const unsigned pongs = run->desktop.pongs;
    desktop_read_events(&run->desktop);
    if (run->simulated->window)
        desktop_watch(&run->desktop, run->simulated->window);
    if (run->desktop.pongs != pongs)
        run->last_pong = seconds_now();
    if (run->simulated->frames != run->frames_then) {
        run->frames_then = run->simulated->frames;
        run->last_frame = seconds_now();
    }
}

// A script that launches the program passes its death on as 128 plus the signal.
static void reap(Run *run)
{
    static const int fatal[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGKILL};
    if (run->exited || run->pid <= 0 || waitpid(run->pid, &run->exit_status, WNOHANG) != run->pid)
        return;
    run->exited = true;
    for (uint32_t i = 0; i < COUNT_OF(fatal); i++)
        if (exit_code(run) == 128 + fatal[i])
            run->exit_status = W_EXITCODE(0, fatal[i]);
}

bool run_listen(Run *run)
{
    struct pollfd sources[] = {
        {.fd = run->harness.notify_fd, .events = POLLIN},
        {.fd = run->output_pipe, .events = POLLIN},
        {.fd = run->signals, .events = POLLIN},
        {.fd = xcb_get_file_descriptor(run->desktop.x), .events = POLLIN},
    };
    Shared *shared = run->harness.shared;
    shared->orders.heard = run->notifications_then;
    syscall(SYS_futex, &shared->orders.heard, FUTEX_WAKE, INT32_MAX);
    const double before = seconds_now();
    poll(sources, COUNT_OF(sources), TICK_MILLISECONDS);
    was_frozen |= seconds_now() > before + FROZEN_SECONDS;
    char bytes[256];
    const bool changed =
        read(run->harness.notify_fd, bytes, sizeof bytes) > 0 || sources[3].revents;
    const unsigned notifications = shared->notifications;
    const bool has_moved_on = notifications != run->notifications_then;
    run->notifications_then = notifications;

    const int stop = signals_read(run->signals);
    if (stop) {
        run_stop(run);
        signals_obey(stop);
    }
    reap(run);
    read_output(run);
    read_desktop(run);
    if (has_moved_on)
        desktop_note_stir(&run->desktop);
    return changed;
}

bool runs_were_paused(void)
{
    const bool paused = machine_was_paused() || was_frozen;
    was_frozen = false;
    return paused;
}

bool in_course(const Run *run)
{
    return run->settings->stage != ANY_STAGE;
}

int exit_code(const Run *run)
{
    return run->exited && WIFEXITED(run->exit_status) ? WEXITSTATUS(run->exit_status) : -1;
}

bool stopped_on_purpose(const Run *run)
{
    if (!run->exited || exit_code(run) >= 0)
        return run->exited;
    const int number = WTERMSIG(run->exit_status);
    if (number == SIGILL || number == SIGTRAP) // a compiler plants these too
        return (run->driver_failed || run->simulated->troubled) && run->output_length > 0;
    return number == SIGABRT && !run->seen->aborted_by_library;
}
