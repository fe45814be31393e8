// The clocks of GLFW and of the C library, for a case in which the command says how time passes.
//
// Only the program gets the simulated time, itself or through a library such as C++'s. lavapipe,
// validation and GLFW work out their time-outs from the same functions, and get the real one.
#include "clock.h"

#include "../shared/hooks.h"
#include "../shared/trace.h"
#include "common.h"
#include "library.h"

#include <dlfcn.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

// A reading takes next to no time, until there are so many in one frame that this is a wait.
#define QUICK_READINGS 16
#define QUICK_READING (CLOCK_RATE / 1000000)
#define SLOW_READING (CLOCK_RATE / 500)

// Where each clock starts. None but GLFW's counts from the start of the program.
#define SINCE_BOOT (100 * CLOCK_RATE + CLOCK_RATE / 3)
#define SINCE_1970 (1700000000 * CLOCK_RATE + CLOCK_RATE / 3)
#define CPU_TIME_PER_FRAME (CLOCK_RATE / 1000)

static Shared *shared; // NULL unless the clock is simulated
static __typeof__(clock_gettime) *next_clock_gettime;
static _Atomic double glfw_offset; // from glfwSetTime

__attribute__((constructor)) static void start(void)
{
    next_clock_gettime = FOUND_IN(RTLD_NEXT, clock_gettime);
    Shared *found = link_open();
    if (found && found->orders.in_course && found->orders.driver.stepped_clock)
        shared = found;
}

void clock_note_sleep(void)
{
    if (shared)
        shared->simulated.clock.slept += shared->orders.clock.sleep;
}

// One such wait is a part of its frame. A program that waits again is waiting for the time to pass.
void clock_note_timed_wait(double seconds)
{
    static unsigned frame = UINT32_MAX;
    if (!shared)
        return;
    if (frame == shared->simulated.frames && seconds > 0)
        shared->simulated.clock.awake += (uint64_t)((seconds < 1 ? seconds : 1) * CLOCK_RATE);
    frame = shared->simulated.frames;
}

static uint64_t read_simulated(atomic_bool *which)
{
    static atomic_uint frame, readings;
    SimulatedClock *simulated = &shared->simulated.clock;
    *which = true;
    const unsigned now = shared->simulated.frames;
    if (atomic_exchange(&frame, now) != now)
        readings = 0;
    simulated->awake += readings++ < QUICK_READINGS ? QUICK_READING : SLOW_READING;
    return shared->orders.clock.passed + simulated->slept + simulated->awake;
}

static uint64_t read_fine(void)
{
    return read_simulated(&shared->simulated.clock.read_fine);
}

static uint64_t read_cpu_time(void)
{
    shared->simulated.clock.read_cpu_time = true;
    return shared->simulated.frames * CPU_TIME_PER_FRAME;
}

static bool reads_for_its_caller(Owner owner)
{
    return owner == OWNER_SANITIZER || owner == OWNER_SYSTEM || owner == OWNER_TOOLKIT;
}

// A sanitizer that is linked into the program passes everybody's calls on from there.
static bool is_in_program(const char *return_address)
{
    Trace trace;
    trace_here(&trace);
    int at = 0;
    while (at < trace.depth && trace.frames[at].address != return_address - 1)
        at++;
    trace_drop(&trace, at);
    trace_mark_sanitizer(&trace);
    at = 0;
    while (at < trace.depth && reads_for_its_caller(trace.frames[at].owner))
        at++;
    return at < trace.depth && trace.frames[at].owner == OWNER_PROGRAM;
}
#define IS_SIMULATED() (shared && is_in_program(__builtin_return_address(0)))

static struct timespec as_timespec(uint64_t time)
{
    return (struct timespec){(time_t)(time / CLOCK_RATE), (long)(time % CLOCK_RATE)};
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved
EXPORTED int clock_gettime(clockid_t id, struct timespec *out)
{
    if (!IS_SIMULATED()) // a sanitizer may ask before `start`
        return next_clock_gettime ? next_clock_gettime(id, out)
                                  : (int)syscall(SYS_clock_gettime, id, out);
    if (id == CLOCK_PROCESS_CPUTIME_ID || id == CLOCK_THREAD_CPUTIME_ID)
        *out = as_timespec(read_cpu_time());
    else if (id == CLOCK_REALTIME || id == CLOCK_REALTIME_COARSE || id == CLOCK_TAI)
        *out = as_timespec(SINCE_1970 + read_fine());
    else
        *out = as_timespec(SINCE_BOOT + read_fine());
    return 0;
}

// The real function is looked up once.
#define NEXT(name)                                                                                 \
    static __typeof__(name) *_Atomic next;                                                         \
    next = next ? next : FOUND_IN(RTLD_NEXT, name)

EXPORTED int timespec_get(struct timespec *out, int base)
{
    NEXT(timespec_get);
    const int result = next(out, base);
    if (result != 0 && IS_SIMULATED())
        *out = as_timespec((base == TIME_UTC ? SINCE_1970 : SINCE_BOOT) + read_fine());
    return result;
}

EXPORTED int gettimeofday(struct timeval *restrict out, void *restrict zone)
{
    NEXT(gettimeofday);
    const int result = next(out, zone);
    if (result == 0 && IS_SIMULATED()) {
        const struct timespec now = as_timespec(SINCE_1970 + read_fine());
        *out = (struct timeval){now.tv_sec, now.tv_nsec / 1000};
    }
    return result;
}

EXPORTED time_t time(time_t *out)
{
    NEXT(time);
    if (!IS_SIMULATED())
        return next(out);
    const time_t now =
        as_timespec(SINCE_1970 + read_simulated(&shared->simulated.clock.read_seconds)).tv_sec;
    if (out)
        *out = now;
    return now;
}

EXPORTED clock_t clock(void)
{
    NEXT(clock);
    return IS_SIMULATED() ? (clock_t)(read_cpu_time() / (CLOCK_RATE / CLOCKS_PER_SEC)) : next();
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

// GLFW's own are called too, to complain if it has not been started.
EXPORTED double glfwGetTime(void)
{
    const double real = REAL(glfwGetTime)();
    return shared ? (double)read_fine() / CLOCK_RATE + glfw_offset : real;
}

EXPORTED void glfwSetTime(double seconds)
{
    REAL(glfwSetTime)(seconds);
    if (shared && seconds >= 0)
        glfw_offset = seconds - (double)read_fine() / CLOCK_RATE;
}

// On Linux its frequency is CLOCK_RATE.
EXPORTED uint64_t glfwGetTimerValue(void)
{
    const uint64_t real = REAL(glfwGetTimerValue)();
    return shared ? SINCE_BOOT + read_fine() : real;
}
