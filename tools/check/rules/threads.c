// Whether the program has started a thread of its own. Without one, nothing can come to the aid of
// a wait. This library is preloaded, so these functions stand in front of libc's.
#include "rules.h"

#include <dlfcn.h>
#include <pthread.h>
#include <threads.h>

static atomic_bool is_preloaded, has_own_thread;

bool program_has_one_thread(void)
{
    return is_preloaded && !has_own_thread;
}

// Lavapipe and validation start theirs before any fence can be waited for, so one of these always
// comes first.
static void note_thread(void)
{
    is_preloaded = true;
    if (has_own_thread)
        return;
    Trace trace;
    trace_here(&trace);
    int at = 0;
    while (at < trace.depth && trace.frames[at].owner != OWNER_VULKAN &&
           trace.frames[at].owner != OWNER_VALIDATION)
        at++;
    if (at == trace.depth)
        has_own_thread = true;
}

EXPORTED int pthread_create(pthread_t *thread, const pthread_attr_t *attr,
                            void *(*start_routine)(void *), void *arg)
{
    note_thread();
    return FOUND_IN(RTLD_NEXT, pthread_create)(thread, attr, start_routine, arg);
}

EXPORTED int thrd_create(thrd_t *thr, thrd_start_t func, void *arg)
{
    note_thread();
    return FOUND_IN(RTLD_NEXT, thrd_create)(thr, func, arg);
}
