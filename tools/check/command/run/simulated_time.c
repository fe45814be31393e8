#include "simulated_time.h"

#include <math.h>

#define FRAMES_TO_CATCH_UP 2 // a program may update its state after it has drawn

static uint64_t nanoseconds(double seconds)
{
    return (uint64_t)llround(seconds * CLOCK_RATE);
}

double simulated_seconds(const Run *run)
{
    const SimulatedClock *simulated = &run->simulated->clock;
    return (double)(run->harness.shared->orders.clock.passed + simulated->slept +
                    simulated->awake) /
           CLOCK_RATE;
}

void pass_frame(Run *run, double seconds)
{
    run->harness.shared->orders.clock.passed += nanoseconds(seconds);
    await_frames(run, 1);
}

void pass_time(Run *run, double seconds, int rate)
{
    const double end = simulated_seconds(run) + seconds - 0.5 / rate;
    while (run_is_open(run) && simulated_seconds(run) < end)
        pass_frame(run, 1.0 / rate);
    await_frames(run, FRAMES_TO_CATCH_UP);
}

void set_sleep_length(Run *run, double seconds)
{
    run->harness.shared->orders.clock.sleep = nanoseconds(seconds);
}

// Events keep their order, so the answer to a ping shows that the key has been dealt with. With a
// round trip on each side, a program that polls has always answered after the same few frames.
void send_key(Run *run, Key key, bool down)
{
    if (!run_is_open(run))
        return;
    Desktop *desktop = &run->desktop;
    desktop_key(desktop, key, down);
    const unsigned goal = desktop->pongs + desktop_ping(desktop);
    desktop_size(desktop);
    await_frames(run, 1);
    desktop_size(desktop);
    desktop_read_events(desktop);
    AWAIT(run, desktop->pongs >= goal, "go on after a key was pressed");
    await_frames(run, FRAMES_TO_CATCH_UP);
}

void tap_key(Run *run, Key key)
{
    send_key(run, key, true);
    send_key(run, key, false);
}

const char *clock_remark(const Run *run)
{
    const SimulatedClock *simulated = &run->simulated->clock;
    if (simulated->read_cpu_time)
        return " It reads clock(), which counts the CPU's work and not the time that passes.";
    if (simulated->read_fine)
        return "";
    if (simulated->read_seconds)
        return " It reads time(), which gives only whole seconds.";
    return " It never read glfwGetTime, timespec_get, clock_gettime or gettimeofday.";
}
