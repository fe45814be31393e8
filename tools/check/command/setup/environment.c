// The environment in which a program meets the harness.
#include "common.h"
#include "components.h"
#include "files.h"
#include "harness.h"
#include "processes.h"

#include <errno.h>
#include <stdio.h>
#include <sys/personality.h>
#include <unistd.h>

// Whatever steers the loader, validation or lavapipe.
static bool is_steering(const char *name)
{
    static const char *const starts[] = {"VK_", "MESA_VK_", "LP_", "LVP_", "GALLIUM_", "GALLIVM_"};
    for (uint32_t i = 0; i < COUNT_OF(starts); i++)
        if (strncmp(name, starts[i], strlen(starts[i])) == 0)
            return true;
    return false;
}

static void drop_steering_variables(void)
{
    for (char **entry = environ; *entry;) {
        FREED char *name = text_format("%.*s", (int)strcspn(*entry, "="), *entry);
        if (is_steering(name) && strchr(*entry, '=') && unsetenv(name) == 0)
            entry = environ;
        else
            entry++;
    }
}

static void set_driver(const Harness *harness)
{
    const Driver *driver = &harness->shared->orders.driver;
    FREED char *path = driver->no_driver ? text_format("/nonexistent/no-driver.json")
                                         : text_format("%s/driver/manifest.json", harness->folder);
    setenv("VK_ICD_FILENAMES", path, 1);
    setenv("VK_DRIVER_FILES", path, 1);
    setenv("VK_LOADER_DISABLE_SELECT", "1", 1); // or the loader sorts the GPUs
    if (driver->portability)                    // or an old loader hides what it does not know
        setenv("VK_LOADER_DISABLE_INST_EXT_FILTER", "1", 1);
}

// The rules come first in both lists, which puts them nearer the program. An old loader moves a
// layer that the program names to the end, which is where validation belongs anyway.
static void set_layers(const Harness *harness)
{
    const bool validates = harness->shared->orders.validates;
    FREED char *path = text_format("%s/rules", harness->folder);
    if (validates)
        text_append(&path, ":%s/validation", harness->folder);
    setenv("VK_LAYER_PATH", path, 1);
    setenv("VK_INSTANCE_LAYERS", validates ? RULES_LAYER ":" VALIDATION_LAYER : RULES_LAYER, 1);
    setenv("VK_LAYER_SETTINGS_PATH", harness->folder, 1);
    setenv("VK_LOADER_LAYERS_DISABLE", "~implicit~", 1);
    setenv("NODEVICE_SELECT", "1", 1);
    setenv(FOLDER_VARIABLE, harness->folder, 1);
}

static void add_to_list(const char *variable, const char *item)
{
    const char *before = getenv(variable);
    FREED char *list = before && *before ? text_format("%s:%s", before, item) : NULL;
    setenv(variable, list ? list : item, 1);
}

// LD_PRELOAD takes no path with a space, but it does take a bare name.
static void preload(const char *file)
{
    FREED char *path = text_format("%s/%s", components.own_folder, file);
    if (strchr(path, ' '))
        add_to_list("LD_LIBRARY_PATH", components.own_folder);
    add_to_list("LD_PRELOAD", strchr(path, ' ') ? file : path);
}

// The rules come in before the loader does, to see a crash that is earlier still.
static void set_preloads(const Orders *orders)
{
    const Driver *driver = &orders->driver;
    if (orders->on_screen)
        setenv(ON_SCREEN_VARIABLE, "1", 1);
    else
        preload(RULES_FILE);
    if (orders->in_course || orders->on_screen || driver->double_pixels ||
        driver->no_area_when_iconified || driver->trouble == NO_AREA || driver->no_window)
        preload(GLFW_FILE);
}

// For a program that was built with them. The rules catch crashes, and decide which of ASan's
// reports end the program. Most allocations are LLVM's, so little is kept about each.
static void set_sanitizers(const Orders *orders)
{
    add_to_list("ASAN_OPTIONS",
                "verify_asan_link_order=0:detect_stack_use_after_return=1:"
                "detect_leaks=0:alloc_dealloc_mismatch=0:new_delete_type_mismatch=0");
    if (orders->on_screen)
        return;
    add_to_list("ASAN_OPTIONS", "halt_on_error=0:symbolize=0:handle_segv=0:handle_sigbus=0:"
                                "handle_sigfpe=0:use_sigaltstack=0:allocator_may_return_null=1:"
                                "max_allocation_size_mb=1024:quarantine_size_mb=8:"
                                "clear_shadow_mmap_threshold=2000000:max_uar_stack_size_log=17:"
                                "malloc_context_size=6:leak_check_at_exit=0");
    if (orders->in_course && (orders->kinds & KIND(FOUND_MEMORY_LEAK)))
        add_to_list("ASAN_OPTIONS", "detect_leaks=1");
    if (orders->driver.stepped_clock) // or the allocator reads the clock, as if for the program
        add_to_list("ASAN_OPTIONS", "allocator_release_to_os_interval_ms=-1");
}

// So that what a faulty program finds in memory is the same each time, and an older ASan can start
// on any kernel. A container may refuse this.
static void fix_addresses(void)
{
    const int before = personality(0xffffffff);
    if (before != -1)
        personality((unsigned)before | ADDR_NO_RANDOMIZE);
}

static void set_display(const Harness *harness, const char *display)
{
    // Without its variable, a Wayland client tries the usual socket in XDG_RUNTIME_DIR.
    unsetenv("WAYLAND_DISPLAY");
    unsetenv("WAYLAND_SOCKET");
    setenv("XDG_RUNTIME_DIR", harness->folder, 1);
    setenv("XDG_SESSION_TYPE", "x11", 1);
    if (display) {
        setenv("DISPLAY", display, 1);
        setenv("LP_NUM_THREADS", "1", 1); // the cores are for running cases side by side
        unsetenv("XMODIFIERS");
        setenv("XCOMPOSEFILE", "/dev/null", 1); // Xlib would parse thousands of key sequences

        // A run is short, and much of it goes on page faults unless the heap grows in large steps.
        setenv("GLIBC_TUNABLES",
               "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=16000000:"
               "glibc.malloc.mmap_threshold=32000000",
               0);
    }
    if (harness->shared->orders.driver.no_display)
        unsetenv("DISPLAY");
}

void harness_exec(const Harness *harness, const char *display, char **program)
{
    drop_steering_variables();
    set_driver(harness);
    set_layers(harness);
    set_preloads(&harness->shared->orders);
    set_sanitizers(&harness->shared->orders);
    fix_addresses();
    set_display(harness, display);
    signals_reset();
    execvp(program[0], program);
    fprintf(stderr, "cannot run %s: %s\n", program[0], strerror(errno));
    _exit(127);
}
