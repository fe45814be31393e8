// The link to triangle-check: the shared memory, and the bell that says it has changed.
#include "layer.h"

#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

Shared *shared;
const Driver *driver;
Report *report;

static int bell = -1;
static pthread_mutex_t mutex = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;

int lock(void)
{
    return pthread_mutex_lock(&mutex);
}

void unlock(const int *held)
{
    (void)held;
    pthread_mutex_unlock(&mutex);
}

static int open_in_folder(const char *name, int flags)
{
    const char *folder = getenv(FOLDER_VARIABLE);
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder ? folder : "/nonexistent", name);
    return open(path, O_RDWR | O_CLOEXEC | flags);
}

bool report_open(void)
{
    LOCKED();
    if (shared)
        return true;
    const int file = open_in_folder(SHARED_FILE, 0);
    if (file < 0)
        return false;
    Shared *mapped = mmap(NULL, sizeof *mapped, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    close(file);
    if (mapped == MAP_FAILED)
        return false;

    shared = mapped;
    driver = &shared->driver;
    report = &shared->report;
    if (shared->on_screen)
        *report = (Report){0}; // a debugger may run the program many times
    report->pid = getpid();
    bell = open_in_folder(BELL_FILE, O_NONBLOCK);
    return true;
}

void ring_bell(void)
{
    // If the pipe is full, the bell has been rung already.
    const ssize_t ignored = write(bell, "", 1);
    (void)ignored;
}

// Only the first fault is kept: later ones tend to follow from it.
void fault(const char *format, ...)
{
    LOCKED();
    if (report->faulted)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(report->fault, sizeof report->fault, format, arguments);
    va_end(arguments);
    report->faulted = true;
    if (shared->on_screen)
        fprintf(stderr, "triangle-check: fault: the program %s\n", report->fault);
    ring_bell();
}

void tally_made(Tally *tally)
{
    tally->alive++;
    tally->made++;
    ring_bell();
}

void record_event(Event event)
{
    LOCKED();
    if (report->event_count < MAX_EVENTS) {
        report->events[report->event_count] = event;
        report->event_count++;
    }
}
