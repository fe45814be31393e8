#include "link.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <linux/futex.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

static Shared *_Atomic shared;
static int notify_fd = -1;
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

PFN_vkVoidFunction function_in(void *library, const char *name)
{
    const void *address = dlsym(library, name);
    PFN_vkVoidFunction function;
    memcpy(&function, &address, sizeof function);
    return function;
}

int link_open_file(const char *name, int flags)
{
    const char *folder = getenv(FOLDER_VARIABLE);
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/%s", folder ? folder : "/nonexistent", name);
    return open(path, O_RDWR | O_CLOEXEC | flags, 0600);
}

Shared *link_open(void)
{
    if (shared) // with no lock, for a signal's handler
        return shared;
    LOCKED();
    const int file = shared ? -1 : link_open_file(SHARED_FILE, 0);
    if (file < 0)
        return shared;
    Shared *mapped = mmap(NULL, sizeof *mapped, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    close(file);
    if (mapped == MAP_FAILED)
        return NULL;
    notify_fd = link_open_file(NOTIFY_FILE, O_NONBLOCK);
    shared = mapped;
    return shared;
}

void notify_command(void)
{
    const unsigned sent = ++shared->notifications;

    // If the pipe is full, the command has been notified already.
    const ssize_t ignored = write(notify_fd, "", 1);
    (void)ignored;

    // So no verdict depends on how far the program has run by the time that the command looks.
    for (unsigned heard; !shared->orders.on_screen && (heard = shared->orders.heard) < sent;)
        syscall(SYS_futex, &shared->orders.heard, FUTEX_WAIT, heard, NULL);
}
