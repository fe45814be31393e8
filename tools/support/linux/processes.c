#include "processes.h"

#include "files.h"
#include "list.h"

#include <dirent.h>
#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

// Fields of /proc/PID/stat, as proc(5) numbers them.
enum {
    STAT_PARENT = 4,
    STAT_USER_TICKS = 14,
    STAT_SYSTEM_TICKS = 15,
    STAT_THREADS = 20,
    STAT_PAGES = 24
};

typedef struct {
    pid_t pid, parent;
    bool alive, ours;
    long ticks, pages;
} Process;

static bool read_process(const char *name, Process *process)
{
    FREED char *path = text_format("/proc/%s/stat", name);
    FREED char *line = file_read(path, 1024, NULL);
    char *at = line ? strrchr(line, ')') : NULL;
    if (!at || strlen(at) < 4)
        return false;
    const char state = at[2];
    at += 3;
    long fields[STAT_PAGES + 1];
    for (int i = STAT_PARENT; i <= STAT_PAGES; i++)
        fields[i] = strtol(at, &at, 10);
    *process = (Process){
        .pid = (pid_t)strtol(name, NULL, 10),
        .parent = (pid_t)fields[STAT_PARENT],
        .alive = state != 'Z' || fields[STAT_THREADS] > 1,
        .ticks = fields[STAT_USER_TICKS] + fields[STAT_SYSTEM_TICKS],
        .pages = fields[STAT_PAGES],
    };
    return true;
}

static Process *list_processes(size_t *count)
{
    Process *list = NULL, process;
    *count = 0;
    DIR *proc = opendir("/proc");
    if (!proc)
        give_up("cannot read /proc: %s", strerror(errno));
    for (const struct dirent *entry; (entry = readdir(proc));) {
        if (entry->d_name[0] < '1' || entry->d_name[0] > '9' ||
            !read_process(entry->d_name, &process))
            continue;
        list = list_with_room(list, *count, sizeof *list);
        list[(*count)++] = process;
    }
    closedir(proc);
    return list;
}

static void mark_children(Process *list, size_t count, pid_t parent)
{
    for (size_t i = 0; i < count; i++)
        if (list[i].parent == parent && !list[i].ours) {
            list[i].ours = true;
            mark_children(list, count, list[i].pid);
        }
}

static double queued_seconds(pid_t pid)
{
    FREED char *path = text_format("/proc/%d/schedstat", (int)pid);
    FREED char *line = file_read(path, 100, NULL);
    const char *second = line ? strchr(line, ' ') : NULL;
    return second ? strtod(second, NULL) / 1e9 : 0;
}

// Sends `number` to each living descendant (0 sends nothing), and adds them up.
static ProcessTree visit_descendants(int number)
{
    ProcessTree tree = {0};
    siginfo_t ignored;
    if (waitid(P_ALL, 0, &ignored, WEXITED | WNOHANG | WNOWAIT) != 0)
        return tree; // no child, so no descendant

    size_t count;
    Process *list = list_processes(&count);
    mark_children(list, count, getpid());
    for (size_t i = 0; i < count; i++) {
        if (!list[i].ours || !list[i].alive)
            continue;
        kill(list[i].pid, number);
        tree.count++;
        tree.resident_bytes += (size_t)(list[i].pages * sysconf(_SC_PAGESIZE));
        tree.cpu_seconds += (double)list[i].ticks / (double)sysconf(_SC_CLK_TCK);
        tree.queued_seconds += queued_seconds(list[i].pid);
    }
    free(list);
    return tree;
}

void descendants_adopt(void)
{
    prctl(PR_SET_CHILD_SUBREAPER, 1);
}

ProcessTree descendants_survey(void)
{
    return visit_descendants(0);
}

void descendants_ask_to_end(void)
{
    visit_descendants(SIGTERM);
}

void descendants_kill(void)
{
    // Each round may bring orphans that were forked in the meantime.
    for (pid_t reaped = 0; reaped >= 0; usleep(reaped < 0 ? 0 : 1000)) {
        visit_descendants(SIGKILL);
        while ((reaped = waitpid(-1, NULL, WNOHANG)) > 0) {
        }
    }
}

int signals_open(void)
{
    static const int numbers[] = {SIGCHLD, SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE};
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < LENGTH_OF(numbers); i++)
        sigaddset(&set, numbers[i]);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &set, NULL);
    return signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC);
}

int signals_read(int descriptor)
{
    struct signalfd_siginfo info;
    while (read(descriptor, &info, sizeof info) == sizeof info)
        if (info.ssi_signo != SIGCHLD)
            return (int)info.ssi_signo;
    return 0;
}

void signals_reset(void)
{
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

void signals_obey(int number)
{
    folder_remove_scratch();
    signals_reset();
    raise(number);
    _exit(128 + number);
}

pid_t fork_tied(int death_signal)
{
    fflush(NULL);
    const pid_t parent = getpid();
    const pid_t child = fork();
    if (child < 0)
        give_up("cannot start a process: %s", strerror(errno));
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, death_signal);
        if (getppid() != parent)
            _exit(EXIT_CANNOT);
    }
    return child;
}

int core_count(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
