#include "trace.h"

#include "common.h"
#include "link.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <link.h>
#include <stdio.h>
#include <unistd.h>

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static Owner owner_of(const char *path)
{
    static const struct {
        const char *start;
        Owner owner;
    } known[] = {
        {"rules.so", OWNER_CHECKER},      {"simulator.so", OWNER_CHECKER},
        {"triangle-glfw.so", OWNER_GLFW}, {"libvulkan", OWNER_VULKAN},
        {"libVkLayer", OWNER_VALIDATION}, {"libglfw", OWNER_GLFW},
        {"libSDL", OWNER_TOOLKIT},        {"libQt", OWNER_TOOLKIT},
        {"libgdk", OWNER_TOOLKIT},        {"libgtk", OWNER_TOOLKIT},
        {"libc.so", OWNER_LIBC},          {"libpthread", OWNER_LIBC},
        {"linux-vdso", OWNER_LIBC},       {"libasan", OWNER_SANITIZER},
        {"libubsan", OWNER_SANITIZER},    {"libtsan", OWNER_SANITIZER},
        {"libclang_rt", OWNER_SANITIZER}, {"libLLVM", OWNER_SYSTEM},
        {"libstdc++", OWNER_SYSTEM},      {"libgcc_s", OWNER_SYSTEM},
        {"libX", OWNER_SYSTEM},           {"libxcb", OWNER_SYSTEM},
    };
    const char *slash = strrchr(path, '/');
    for (uint32_t i = 0; i < COUNT_OF(known); i++)
        if (starts_with(slash ? slash + 1 : path, known[i].start))
            return known[i].owner;
    return starts_with(path, "/usr/lib") || starts_with(path, "/lib") ? OWNER_SYSTEM
                                                                      : OWNER_PROGRAM;
}

static int claim_frames(struct dl_phdr_info *module, size_t size, void *data)
{
    (void)size;
    Trace *trace = data;
    for (int i = 0; i < module->dlpi_phnum; i++) {
        const ElfW(Phdr) *part = &module->dlpi_phdr[i];
        if (part->p_type != PT_LOAD || !(part->p_flags & PF_X))
            continue;
        for (TraceFrame *frame = trace->frames; frame < trace->frames + trace->depth; frame++)
            if ((uintptr_t)frame->address - module->dlpi_addr - part->p_vaddr < part->p_memsz)
                *frame = (TraceFrame){frame->address, owner_of(module->dlpi_name),
                                      module->dlpi_name, module->dlpi_addr};
    }
    return 0;
}

static void fill(Trace *trace, void *const *addresses, size_t count, int step_back)
{
    trace->depth = count < TRACE_DEPTH ? (int)count : TRACE_DEPTH;
    for (int i = 0; i < trace->depth; i++)
        trace->frames[i] = (TraceFrame){(char *)addresses[i] - step_back, OWNER_SYSTEM, "", 0};
    dl_iterate_phdr(claim_frames, trace);
}

// Of such a sanitizer, only the way in is exported: a function of its own, or one of libc's.
void trace_mark_sanitizer(Trace *trace)
{
    int last = -1;
    for (int i = 0; i < trace->depth && trace->frames[i].owner == OWNER_PROGRAM; i++) {
        const char *name = trace_function(trace, i);
        if (starts_with(name, "__") || (*name && dlsym(RTLD_NEXT, name)))
            last = i;
    }
    for (int i = 0; i <= last; i++)
        trace->frames[i].owner = OWNER_SANITIZER;
}

void trace_from(Trace *trace, void *const *addresses, size_t count)
{
    fill(trace, addresses, count, 0);
    trace_mark_sanitizer(trace);
}

void trace_drop(Trace *trace, int count)
{
    trace->depth -= count;
    memmove(trace->frames, trace->frames + count, (size_t)trace->depth * sizeof *trace->frames);
}

static void drop_until(Trace *trace, Owner owner)
{
    int at = 0;
    while (at < trace->depth && trace->frames[at].owner != owner)
        at++;
    trace_drop(trace, at);
}

// A return address may belong to the next line, so it is taken one byte back. A sanitizer puts a
// frame of its own in front of backtrace(), in a library or in the program.
void trace_here(Trace *trace)
{
    void *addresses[TRACE_DEPTH];
    fill(trace, addresses, (size_t)backtrace(addresses, TRACE_DEPTH), 1);
    if (trace_has(trace, OWNER_CHECKER))
        drop_until(trace, OWNER_CHECKER);
}

// The handler returns into libc, and the frame after that one is no return address.
void trace_signal(Trace *trace)
{
    trace_here(trace);
    drop_until(trace, OWNER_LIBC);
    if (trace->depth > 1) {
        trace_drop(trace, 1);
        trace->frames[0].address++;
    }
}

int trace_past_runtime(const Trace *trace)
{
    int at = 0;
    while (at < trace->depth &&
           (trace->frames[at].owner == OWNER_LIBC || trace->frames[at].owner == OWNER_SANITIZER))
        at++;
    return at;
}

bool trace_has(const Trace *trace, Owner who)
{
    for (int i = 0; i < trace->depth; i++)
        if (trace->frames[i].owner == who)
            return true;
    return false;
}

const char *trace_function(const Trace *trace, int frame)
{
    Dl_info info;
    const bool known =
        frame >= 0 && frame < trace->depth && dladdr(trace->frames[frame].address, &info);
    return known && info.dli_sname ? info.dli_sname : "";
}

// MAX_MODULES if there is no room. The program's own file has no name here.
static uint32_t module_number(const char *name)
{
    static char program[MODULE_PATH_SIZE];
    if (!*program && readlink("/proc/self/exe", program, sizeof program - 1) < 0)
        return MAX_MODULES;
    const char *path = *name ? name : program;
    Modules *modules = &link_open()->modules;
    for (uint32_t i = 0; i < modules->count && i < MAX_MODULES; i++)
        if (strncmp(modules->paths[i], path, MODULE_PATH_SIZE) == 0)
            return i;
    const uint32_t number = modules->count++;
    if (number >= MAX_MODULES)
        return MAX_MODULES;
    snprintf(modules->paths[number], MODULE_PATH_SIZE, "%s", path);
    return number;
}

Stack stack_of(const Trace *trace, const char *call)
{
    Stack stack = {0};
    int entry = -1; // the outermost frame of Vulkan or GLFW before the program's own
    for (int at = 0; at < trace->depth && trace->frames[at].owner != OWNER_PROGRAM; at++) {
        const Owner owner = trace->frames[at].owner;
        const bool is_vulkan =
            owner == OWNER_CHECKER || owner == OWNER_VULKAN || owner == OWNER_VALIDATION;
        stack.in_vulkan |= is_vulkan;
        entry = is_vulkan || owner == OWNER_GLFW ? at : entry;
    }
    if (entry >= 0 && (!call || trace->frames[entry].owner == OWNER_GLFW))
        call = trace_function(trace, entry);
    if (entry >= 0 && (starts_with(call, "vk") || starts_with(call, "glfw")))
        snprintf(stack.call, sizeof stack.call, "%s", call);

    for (int at = 0; at < trace->depth && stack.depth < STACK_DEPTH; at++) {
        const TraceFrame *frame = &trace->frames[at];
        if (strstr(frame->module, "/libffi")) // beyond it lies an interpreter, not the script
            break;
        if (frame->owner == OWNER_PROGRAM)
            stack.frames[stack.depth++] =
                (StackFrame){module_number(frame->module), (uintptr_t)frame->address - frame->bias};
    }
    return stack;
}

Stack stack_here(const char *call)
{
    Trace trace;
    trace_here(&trace);
    return stack_of(&trace, call);
}
