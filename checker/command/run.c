#include "run.h"

#include "common.h"
#include "processes.h"
#include "verdict.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define MOST_OUTPUT (1 << 20)
#define MOST_PROCESSES 32
#define MOST_MEMORY ((size_t)2 << 30)
#define TICK_MILLISECONDS 25
#define SURVEY_SECONDS 0.25

static _Noreturn void become_program(const Run *run, int output)
{
    setsid();
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    rig_exec(&run->rig, run->display, run->settings->program);
}

void run_start(Run *run)
{
    family_adopt();
    run->signals = signals_open();
    run->desktop = desktop_open(run->display);
    run->rig = rig_create(&run->driver, false);
    run->rig.shared->capture = run->settings->screenshot != NULL;
    run->report = &run->rig.shared->report;
    run->output = allocate(MOST_OUTPUT + 1, 1);
    run->output_length = 0;
    run->exited = false;
    run->next_survey = seconds_now() + SURVEY_SECONDS;

    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        give_up("cannot make a pipe");
    run->pid = fork_tied(SIGKILL);
    if (run->pid == 0)
        become_program(run, ends[1]);
    close(ends[1]);
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    run->output_pipe = ends[0];
}

void run_stop(Run *run)
{
    if (!run->exited)
        kill(-run->pid, SIGKILL);
    family_kill();
    close(run->output_pipe);
    close(run->signals);
    free(run->output);
    desktop_close(&run->desktop);
    rig_destroy(&run->rig);
}

void run_again(Run *run, Driver driver)
{
    if (!run_is_open(run))
        return;
    run_stop(run);
    run->driver = driver;
    run_start(run);
}

bool run_is_open(const Run *run)
{
    return run->verdict.status == UNDECIDED;
}

static void read_output(Run *run)
{
    while (run->output_pipe >= 0 && run->output_length < MOST_OUTPUT) {
        char *end = run->output + run->output_length;
        const ssize_t got = read(run->output_pipe, end, MOST_OUTPUT - run->output_length);
        if (got < 0)
            return;
        if (got == 0) {
            close(run->output_pipe);
            run->output_pipe = -1;
        }
        for (ssize_t i = 0; i < got; i++)
            if (end[i] == '\0')
                end[i] = '?';
        run->output_length += (size_t)got;
    }
    if (run->output_length == MOST_OUTPUT)
        verdict_broke(run, "flooded its output: more than %d MB", MOST_OUTPUT >> 20);
}

static void reap(Run *run)
{
    if (run->exited || waitpid(run->pid, &run->exit_status, WNOHANG) != run->pid)
        return;
    run->exited = true;
    read_output(run);
    const unsigned left = family_survey().count;
    if (left > 0)
        verdict_broke(run, "forked, and left %u process(es) running when it ended", left);
}

static void survey(Run *run)
{
    if (seconds_now() < run->next_survey)
        return;
    run->next_survey = seconds_now() + SURVEY_SECONDS;
    const Family family = family_survey();
    if (family.count > MOST_PROCESSES)
        verdict_broke(run, "forked more than %d processes", MOST_PROCESSES);
    if (family.resident_bytes > MOST_MEMORY)
        verdict_broke(run, "used more than %zu GB of memory", MOST_MEMORY >> 30);
    verdict_check_rules(run);
}

void run_begin_wait(Run *run, const char *what)
{
    run->awaited = what;
    run->deadline = seconds_now() + run->settings->timeout;
}

static bool sleep_until_news(const Run *run)
{
    struct pollfd sources[] = {
        {.fd = run->rig.bell, .events = POLLIN},
        {.fd = run->output_pipe, .events = POLLIN},
        {.fd = run->signals, .events = POLLIN},
        {.fd = xcb_get_file_descriptor(run->desktop.x), .events = POLLIN},
    };
    poll(sources, COUNT_OF(sources), TICK_MILLISECONDS);
    char rings[256];
    return read(run->rig.bell, rings, sizeof rings) > 0 || sources[3].revents;
}

void run_wait(Run *run)
{
    if (run->exited) {
        verdict_ended_unasked(run);
        return;
    }
    const bool news = sleep_until_news(run);
    const int stop = signals_read(run->signals);
    if (stop) {
        run_stop(run);
        signals_obey(stop);
    }
    read_output(run);
    reap(run);
    desktop_read_events(&run->desktop);
    if (run->report->window)
        run->desktop.window = run->report->window;

    // A program may draw only when it is asked to.
    if (!news && !run->hands_off && run->report->swapchains.made > 0)
        desktop_ask_to_redraw(&run->desktop);
    if (run->report->faulted)
        verdict_check_rules(run);
    survey(run);
    if (!run->exited && seconds_now() > run->deadline)
        verdict_timed_out(run);
}
