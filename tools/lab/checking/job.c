#include "job.h"

#include "files.h"
#include "processes.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define MOST_FILE_BYTES (64 << 20)
#define ASK_MILLISECONDS 8
#define GRACE_MILLISECONDS 3000
#define LONGEST_TURN 2.0 // seconds; a wait of one takes longer only if this process was paused

static _Noreturn void become(const Job *job)
{
    if (chdir(job->folder) != 0)
        _exit(JOB_NOT_STARTED);
    const int output = open(job->output, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){MOST_FILE_BYTES, MOST_FILE_BYTES});
    if (job->memory_bytes)
        setrlimit(RLIMIT_AS, &(struct rlimit){job->memory_bytes, job->memory_bytes});
    signals_reset();
    execvp(job->command[0], job->command);
    _exit(JOB_NOT_STARTED);
}

// Asked first, so that triangle-check can clear its displays away, and make a half-written object.
static void end(pid_t pid)
{
    int waited = 0;
    kill(pid, SIGTERM);
    for (; waited < GRACE_MILLISECONDS && waitpid(pid, NULL, WNOHANG) == 0; waited += 10)
        usleep(10000);
    descendants_ask_to_end();
    for (; waited < GRACE_MILLISECONDS && descendants_survey().count > 0; waited += 10)
        usleep(10000);
    descendants_kill();
}

int job_run(const Job *job)
{
    descendants_adopt();
    const int signals = signals_open();
    const pid_t pid = fork_tied(SIGTERM);
    if (pid == 0)
        become(job);

    double taken = 0;
    int status = 0, stop = 0;
    bool ended = false, wanted = true;
    while (!ended && wanted && !stop && taken < job->seconds) {
        const double start = seconds_now();
        poll(&(struct pollfd){.fd = signals, .events = POLLIN}, 1,
             job->is_wanted ? ASK_MILLISECONDS : 1000);
        stop = signals_read(signals);
        ended = waitpid(pid, &status, WNOHANG) == pid;
        wanted = !job->is_wanted || job->is_wanted();
        taken += seconds_now() - start < LONGEST_TURN ? seconds_now() - start : LONGEST_TURN;
    }
    if (ended)
        descendants_kill();
    else
        end(pid);
    close(signals);
    if (stop) {
        folder_remove(job->folder);
        signals_obey(stop);
    }
    if (!wanted)
        return JOB_ABANDONED;
    if (!ended)
        return JOB_TIMED_OUT;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
