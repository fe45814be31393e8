// Whose code is running, read from the stack.
#include "rules.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <signal.h>
#include <unistd.h>

#define MOST_FRAMES 48

typedef struct {
    const char *library; // the file's name, without its folder
    const char *function;
} Frame;

static Frame frame_at(const void *return_address)
{
    Dl_info info;
    if (!dladdr((const char *)return_address - 1, &info) || !info.dli_fname)
        return (Frame){"", ""};
    const char *slash = strrchr(info.dli_fname, '/');
    return (Frame){slash ? slash + 1 : info.dli_fname, info.dli_sname ? info.dli_sname : ""};
}

static bool is_in(Frame frame, const char *const *libraries)
{
    while (*libraries && strncmp(frame.library, *libraries, strlen(*libraries)) != 0)
        libraries++;
    return *libraries != NULL;
}

static const char *const vulkan[] = {"rules.so", "simulator.so", "libvulkan", "libVkLayer", NULL};

bool called_by_portable_library(void)
{
    static const char *const portable[] = {"libglfw", "libSDL", "libQt", "libgdk", "libgtk", NULL};
    static const char *const sanitizers[] = {"libasan", "libtsan", "libclang_rt", NULL};
    void *stack[MOST_FRAMES];
    const int depth = backtrace(stack, MOST_FRAMES);

    // A sanitizer puts a frame of its own in front of backtrace(), in a library or in the program.
    int at = 0;
    while (at < depth && !is_in(frame_at(stack[at]), vulkan))
        at++;
    while (at < depth &&
           (is_in(frame_at(stack[at]), vulkan) || is_in(frame_at(stack[at]), sanitizers)))
        at++;
    return at < depth && is_in(frame_at(stack[at]), portable);
}

static atomic_int exiting_thread, exit_status;

static void note_exit(int status, void *unused)
{
    (void)unused;
    exit_status = status;
    exiting_thread = gettid();
}

// A program that calls abort(), fails an assert or throws has stopped on purpose. If the loader
// aborts over a bad handle, or free() over a bad heap, it has crashed.
static void on_fatal_signal(int number)
{
    static const char *const libc[] = {"libc.so", "libpthread", "linux-vdso", NULL};
    static const char *const validation[] = {"libVkLayer", NULL};
    static const char *const on_purpose[] = {"abort", "__assert_fail", "raise", "gsignal"};

    // exit() with a live device pulls validation's and LLVM's data from under their own threads.
    if (exiting_thread && exiting_thread != gettid() && seen->devices.alive > 0)
        _exit(exit_status);

    void *stack[MOST_FRAMES];
    const int depth = backtrace(stack, MOST_FRAMES);
    int at = 1;
    while (at < depth && is_in(frame_at(stack[at]), libc))
        at++;
    if (at < depth) {
        const Frame caller = frame_at(stack[at]), called = frame_at(stack[at - 1]);
        seen->aborted_by_library =
            is_in(caller, vulkan) || !has_name(on_purpose, COUNT_OF(on_purpose), called.function);
    }
    for (; at < depth; at++)
        seen->crashed_in_validation |= is_in(frame_at(stack[at]), validation);
    raise(number);
}

void watch_for_crashes(void)
{
    static const int numbers[] = {SIGABRT, SIGSEGV};
    on_exit(note_exit, NULL);
    void *frame;
    backtrace(&frame, 1); // the first call loads a library, which a signal handler may not do
    for (uint32_t i = 0; i < COUNT_OF(numbers); i++) {
        const struct sigaction ours = {.sa_handler = on_fatal_signal,
                                       .sa_flags = (int)SA_RESETHAND};
        struct sigaction before;
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler == SIG_DFL)
            sigaction(numbers[i], &ours, NULL);
    }
}
