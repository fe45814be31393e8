#include "machine.h"

#include "processes.h"
#include "text.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#define SPIN_CPU_SECONDS 0.1
#define MOST_SPIN_SECONDS 2.0
#define ROOM_MEGABYTES 16

double machine_cpu_share(void)
{
    const double start = seconds_now();
    const clock_t before = clock();
    double cpu = 0;
    while (cpu < SPIN_CPU_SECONDS && seconds_now() < start + MOST_SPIN_SECONDS)
        cpu = (double)(clock() - before) / CLOCKS_PER_SEC;
    return cpu / (seconds_now() - start);
}

// Only taking the room shows a quota too.
char *machine_lacks_room(const char *folder)
{
    FREED char *path = text_format("%s/room-XXXXXX", folder);
    const int file = mkostemp(path, O_CLOEXEC);
    int cause = errno;
    if (file >= 0) {
        unlink(path);
        const rlim_t room = (rlim_t)ROOM_MEGABYTES << 20;
        struct rlimit limit = {room, room};
        getrlimit(RLIMIT_FSIZE, &limit); // to pass it is fatal
        cause = posix_fallocate(file, 0, (off_t)(room < limit.rlim_cur ? room : limit.rlim_cur));
        close(file);
    }
    if (cause != ENOSPC && cause != EDQUOT)
        return NULL;
    return text_format("the temporary folder has less than %d MB free (%s: %s). Make room, or set "
                       "TMPDIR to another",
                       ROOM_MEGABYTES, folder, strerror(cause));
}

// A blocked SIGCONT continues the process all the same, and then waits to be fetched.
bool machine_was_paused(void)
{
    sigset_t continued;
    sigemptyset(&continued);
    sigaddset(&continued, SIGCONT);
    sigprocmask(SIG_BLOCK, &continued, NULL);
    return sigtimedwait(&continued, NULL, &(struct timespec){0}) == SIGCONT;
}
