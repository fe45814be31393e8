// Where the program crashes, gives up or hangs. This library is preloaded as well as being a layer,
// since any of those may come before the first Vulkan call, or inside the loader.
#include "rules.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <signal.h>
#include <ucontext.h>
#include <unistd.h>

#define SIGNAL_STACK_BYTES (128 << 10)

static atomic_int exiting_thread;
bool is_the_program;

static void note_ending(const Finding *ending)
{
    if (seen->ending_used_vulkan && !is_the_program)
        return;
    seen->ending = *ending;
    seen->ending_used_vulkan = is_the_program;
}

static void note_stop(void)
{
    if (!seen || !is_the_program)
        return;
    Finding ending = {.kind = FOUND_STOP};
    const Stack stack = stack_here(NULL);
    finding_point(&ending, &stack, "it stopped here", NULL);
    note_ending(&ending);
}

// How the course's FATAL ends.
EXPORTED void _Exit(int status) // NOLINT(bugprone-reserved-identifier)
{
    note_stop();
    _exit(status);
}

static void note_exit(int status, void *unused)
{
    (void)unused;
    exit_status = status;
    exiting_thread = gettid();
    note_stop();
}

void watch_for_exit(void)
{
    on_exit(note_exit, NULL);
}

// After a call through a bad pointer there is no frame to unwind from, so the call is taken back.
static bool undo_wild_call(const siginfo_t *info, mcontext_t *machine)
{
#if defined(__x86_64__)
    greg_t *registers = machine->gregs;
    if (registers[REG_RIP] != (greg_t)info->si_addr)
        return false;
    registers[REG_RIP] = *(greg_t *)registers[REG_RSP] - 1; // NOLINT(performance-no-int-to-ptr)
    registers[REG_RSP] += (greg_t)sizeof(greg_t);
    return true;
#else
    (void)info, (void)machine;
    return false;
#endif
}

// A program that calls abort(), fails an assert or throws has stopped on purpose. If the loader
// aborts over a bad handle, GLFW over a NULL window or free() over a bad heap, it has crashed.
static bool is_librarys_abort(const Trace *trace)
{
    static const char *const on_purpose[] = {"abort", "__assert_fail", "raise", "gsignal"};
    const int at = trace_past_runtime(trace);
    if (at == trace->depth)
        return false;
    const Owner caller = trace->frames[at].owner;
    return caller == OWNER_CHECKER || caller == OWNER_VULKAN || caller == OWNER_VALIDATION ||
           caller == OWNER_GLFW ||
           !has_name(on_purpose, COUNT_OF(on_purpose), trace_function(trace, at - 1));
}

static void on_fatal_signal(int number, siginfo_t *info, void *context)
{
    // exit() with a live device pulls validation's and LLVM's data from under their own threads.
    if (exiting_thread && exiting_thread != gettid() && seen->devices.alive > 0)
        _exit(exit_status);

    const bool wild_call =
        number == SIGSEGV && undo_wild_call(info, &((ucontext_t *)context)->uc_mcontext);
    Trace trace;
    trace_signal(&trace);
    seen->aborted_by_library = is_librarys_abort(&trace);
    seen->crashed_in_validation |= trace_has(&trace, OWNER_VALIDATION);

    const Finding ending = crash_explain(info, wild_call, stack_of(&trace, this_call.name));
    note_ending(&ending);
    raise(number);
}

static bool is_in_validation(const Trace *trace)
{
    int at = trace_past_runtime(trace);
    while (at < trace->depth && trace->frames[at].owner == OWNER_SYSTEM) // such as libstdc++
        at++;
    return at < trace->depth && trace->frames[at].owner == OWNER_VALIDATION;
}

static void on_sample_signal(int number, siginfo_t *info, void *context)
{
    (void)number, (void)info, (void)context;
    if (!is_the_program)
        return;
    Trace trace;
    trace_signal(&trace);
    seen->sample = stack_of(&trace, this_call.name);
    seen->sample_in_validation = is_in_validation(&trace);
    seen->samples++;
}

static void catch_unless_caught(int number, void (*handler)(int, siginfo_t *, void *), int flags)
{
    const struct sigaction ours = {.sa_sigaction = handler,
                                   .sa_flags = SA_SIGINFO | SA_ONSTACK | flags};
    struct sigaction before;
    if (sigaction(number, NULL, &before) == 0 && before.sa_handler == SIG_DFL)
        sigaction(number, &ours, NULL);
}

static void look_for_leaks(int status, void *unused)
{
    (void)unused;
    if (status == EXIT_SUCCESS && is_the_program)
        judge_heap();
}

__attribute__((constructor)) static void watch_for_endings(void)
{
    static const int fatal[] = {SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP};
    static char signal_stack[SIGNAL_STACK_BYTES]; // for when the usual one has overflowed
    if (!findings_open())
        return;
    is_the_program =
        dlsym(RTLD_DEFAULT, "vkCreateInstance") || dlsym(RTLD_DEFAULT, "glfwGetVersion");
    seen->started |= is_the_program;
    void *frame;
    backtrace(&frame, 1); // the first call loads a library, which a signal handler may not do
    sigaltstack(&(stack_t){.ss_sp = signal_stack, .ss_size = sizeof signal_stack}, NULL);
    for (uint32_t i = 0; i < COUNT_OF(fatal); i++)
        catch_unless_caught(fatal[i], on_fatal_signal, (int)SA_RESETHAND);
    catch_unless_caught(SAMPLE_SIGNAL, on_sample_signal, SA_RESTART);
    crash_note_stack(&frame);
    watch_sanitizers();
    on_exit(look_for_leaks, NULL); // the first to be added runs last
    watch_for_exit();
}
