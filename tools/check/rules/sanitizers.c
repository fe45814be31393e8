// Turns what AddressSanitizer and UBSan find into findings, where the program was built with them.
// A fault counts only if the code or the memory is the program's.
#include "rules.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#define KEPT_FRAMES 16
#define VARIABLE_SIZE 48

// Their interface. The headers come only with some compilers, and the functions with some programs.
// NOLINTBEGIN(bugprone-reserved-identifier)
void __asan_set_error_report_callback(void (*callback)(const char *));
const char *__asan_get_report_description(void);
void *__asan_get_report_address(void);
int __asan_get_report_access_type(void);
const char *__asan_locate_address(void *address, char *name, size_t name_size, void **start,
                                  size_t *size);
size_t __asan_get_alloc_stack(void *address, void **trace, size_t size, int *thread);
size_t __asan_get_free_stack(void *address, void **trace, size_t size, int *thread);
void *__asan_region_is_poisoned(const void *start, size_t size);
void __asan_get_shadow_mapping(size_t *scale, size_t *offset);
int __lsan_do_recoverable_leak_check(void);
void __sanitizer_set_death_callback(void (*callback)(void));
void __sanitizer_set_report_fd(void *descriptor);
void __ubsan_get_current_report_data(const char **kind, const char **message, const char **file,
                                     unsigned *line, unsigned *column, char **address);
void __ubsan_on_report(void);
// NOLINTEND(bugprone-reserved-identifier)
#define SANITIZER(name) FOUND_IN(RTLD_DEFAULT, name)

// What ASan writes in its shadow for memory that has died.
enum { SHADOW_RETURNED = 0xf5, SHADOW_OUT_OF_SCOPE = 0xf8, SHADOW_FREED = 0xfd };

atomic_int exit_status;
static __typeof__(__asan_region_is_poisoned) *first_poisoned;
static int report_file = -1;
static atomic_bool checking_heap;
static _Thread_local char undefined[300]; // what UBSan said last

bool has_sanitizer(void)
{
    return first_poisoned != NULL;
}

// What is known of a byte that may not be touched.
typedef struct {
    bool is_programs;
    char what[200];
    Stack allocated, freed;
} Memory;

static bool is_programs(const Trace *trace)
{
    const int at = trace_past_runtime(trace);
    return at < trace->depth && trace->frames[at].owner == OWNER_PROGRAM;
}

static uint8_t shadow_of(const void *address)
{
    size_t scale, offset;
    SANITIZER(__asan_get_shadow_mapping)(&scale, &offset);
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    const uint8_t *shadow = (const uint8_t *)(((uintptr_t)address >> scale) + offset);
    return *shadow;
}

static Memory examine(void *address)
{
    Memory memory = {0};
    char name[VARIABLE_SIZE] = "", variable[VARIABLE_SIZE + 2] = "a variable";
    void *start = NULL, *frames[KEPT_FRAMES];
    size_t size = 0;
    const char *region =
        SANITIZER(__asan_locate_address)(address, name, sizeof name, &start, &size);
    const bool heap = strcmp(region, "heap") == 0;
    if (!heap && strcmp(region, "stack") != 0 && strcmp(region, "global") != 0)
        return (Memory){.what = "memory that belongs to nothing"};
    if (*name && *name != '<')
        snprintf(variable, sizeof variable, "'%s'", name);

    memory.is_programs = !heap; // only its own variables are watched
    if (heap) {
        Trace trace;
        trace_from(&trace, frames,
                   SANITIZER(__asan_get_alloc_stack)(address, frames, KEPT_FRAMES, NULL));
        memory.is_programs = is_programs(&trace);
        memory.allocated = stack_of(&trace, NULL);
        trace_from(&trace, frames,
                   SANITIZER(__asan_get_free_stack)(address, frames, KEPT_FRAMES, NULL));
        memory.freed = stack_of(&trace, NULL);
    }

    const uint8_t shadow = shadow_of(address);
    const char *side = (char *)address < (char *)start ? "before the start" : "past the end";
    if (shadow == SHADOW_RETURNED && address != start) // it may have strayed into another's frame
        snprintf(memory.what, sizeof memory.what, "a local of a function that has returned");
    else if (shadow == SHADOW_RETURNED)
        snprintf(memory.what, sizeof memory.what, "%s, a local of a function that has returned",
                 variable);
    else if (shadow == SHADOW_OUT_OF_SCOPE)
        snprintf(memory.what, sizeof memory.what, "%s, a local whose block has ended", variable);
    else if (shadow == SHADOW_FREED)
        snprintf(memory.what, sizeof memory.what, "memory that has been freed");
    else if (size == 0)
        snprintf(memory.what, sizeof memory.what, "memory outside an array");
    else
        snprintf(memory.what, sizeof memory.what, "memory %s of %s, which holds %zu byte%s", side,
                 heap ? "an allocation" : variable, size, size == 1 ? "" : "s");
    return memory;
}

static void found_bad_memory(Finding finding, const Stack *here, const char *field,
                             const Memory *memory)
{
    finding.kind = FOUND_BAD_MEMORY;
    finding_point(&finding, here, NULL, field);
    finding_point(&finding, &memory->freed, "it was freed here", NULL);
    if (memory->freed.depth == 0)
        finding_point(&finding, &memory->allocated, "it was allocated here", NULL);
    finding_record(finding);
}

// The libraries that would read it are not instrumented, so ASan itself would see nothing.
bool judge_memory(const void *start, size_t size, const char *field)
{
    void *bad = first_poisoned && size > 0 ? first_poisoned(start, size) : NULL;
    if (!bad)
        return true;
    const Memory memory = examine(bad);
    if (!memory.is_programs)
        return false;
    const char *dot = strchr(field, '.');
    Finding finding = {0};
    snprintf(finding.text, sizeof finding.text, "gave %s a %s that %s %s", this_call.name,
             dot ? dot + 1 : field, bad == start ? "points to" : "reaches, by its count,",
             memory.what);
    const Stack here = stack_of_call();
    found_bad_memory(finding, &here, dot ? field : NULL, &memory);
    return false;
}

static void trace_fault(Trace *trace)
{
    trace_here(trace);
    int at = 0;
    while (at < trace->depth && trace->frames[at].owner == OWNER_CHECKER)
        at++;
    trace_drop(trace, at);
    trace_mark_sanitizer(trace);
}

static void on_report(const char *unused)
{
    (void)unused;
    Trace trace;
    trace_fault(&trace);
    const char *kind = SANITIZER(__asan_get_report_description)();
    void *address = SANITIZER(__asan_get_report_address)();
    const Memory memory = address ? examine(address) : (Memory){0};
    const int at = trace_past_runtime(&trace);
    const bool in_glfw = at < trace.depth && trace.frames[at].owner == OWNER_GLFW;
    if (!is_programs(&trace) && !memory.is_programs && !in_glfw)
        return; // and the program goes on

    const Stack here = stack_of(&trace, this_call.name);
    const char *verb = SANITIZER(__asan_get_report_access_type)() ? "wrote to" : "read";
    Finding finding = {0};
    if (strcmp(kind, "double-free") == 0)
        snprintf(finding.text, FINDING_SIZE, "freed the same memory twice");
    else if (strcmp(kind, "bad-free") == 0)
        snprintf(finding.text, FINDING_SIZE, "called free() on memory that malloc() had not given");
    else if (address)
        snprintf(finding.text, FINDING_SIZE, "%s %s%s%s", verb, memory.what,
                 here.call[0] ? ", inside " : "", here.call);
    else
        snprintf(finding.text, FINDING_SIZE, "misused memory: AddressSanitizer reports %s", kind);
    found_bad_memory(finding, &here, NULL, &memory);
    abort();
}

// gcc's UBSan calls this. It is a fault only if it ends the program.
EXPORTED void __ubsan_on_report(void) // NOLINT(bugprone-reserved-identifier)
{
    const char *kind, *message, *file;
    unsigned line, column;
    char *address;
    SANITIZER(__ubsan_get_current_report_data)(&kind, &message, &file, &line, &column, &address);
    snprintf(undefined, sizeof undefined, "%s", message);
}

// What has been printed since `from`, to be freed.
static char *read_report(off_t from)
{
    const off_t end = lseek(report_file, 0, SEEK_END);
    const size_t size = end > from ? (size_t)(end - from) : 0;
    char *text = allocate(size + 1, 1);
    if (pread(report_file, text, size, from) < 0)
        *text = '\0';
    return text;
}

static void on_death(void)
{
    if (checking_heap) { // LeakSanitizer needs ptrace, which some containers refuse
        seen->leaks_unchecked = true;
        fflush(NULL);
        _exit(exit_status);
    }
    char *report = read_report(0);
    const char *clangs = strstr(report, "runtime error: ");
    if (clangs)
        sscanf(clangs, "runtime error: %299[^\n]", undefined);
    free(report);
    if (!undefined[0]) {
        seen->sanitizer_failed = true;
        return;
    }
    Trace trace;
    trace_fault(&trace);
    const Stack here = stack_of(&trace, NULL);
    Finding finding = {.kind = FOUND_UNDEFINED_BEHAVIOUR};
    snprintf(finding.text, FINDING_SIZE, "did what C leaves undefined. %s", undefined);
    finding_point(&finding, &here, NULL, NULL);
    finding_record(finding);
    abort();
}

// A leak's entry is a line about its size, and then a line such as "#1 0x4012ab" for each frame.
static Stack origin_of_leak(const char *entry)
{
    void *frames[KEPT_FRAMES];
    size_t count = 0;
    for (const char *line = strchr(entry, '\n'); line && count < KEPT_FRAMES && line[1] == ' ' &&
                                                 sscanf(line, " #%*u %p", &frames[count]) == 1;
         line = strchr(line + 1, '\n'))
        count++;
    Trace trace;
    trace_from(&trace, frames, count);
    return is_programs(&trace) ? stack_of(&trace, NULL) : (Stack){0};
}

static void judge_leaks(const char *report)
{
    Finding finding = {.kind = FOUND_MEMORY_LEAK, .gravity = COURSE_RULE};
    unsigned count = 0;
    for (const char *at = report; (at = strstr(at, "Direct leak of ")); at++) {
        const Stack allocated = origin_of_leak(at);
        finding_point(&finding, &allocated, "it was allocated here", NULL);
        count += allocated.depth > 0;
    }
    snprintf(finding.text, FINDING_SIZE, "never freed memory that it had allocated%s",
             count > MAX_POINTERS ? ", in these places and more" : "");
    if (count > 0)
        finding_record(finding);
}

void judge_heap(void)
{
    if (!has_sanitizer() || report_file < 0 || !(orders->kinds & KIND(FOUND_MEMORY_LEAK)))
        return;
    const off_t before = lseek(report_file, 0, SEEK_END);
    checking_heap = true;
    SANITIZER(__lsan_do_recoverable_leak_check)();
    checking_heap = false;
    char *report = read_report(before);
    if (ftruncate(report_file, before) == 0) // most of it is about Mesa
        judge_leaks(report);
    free(report);
}

// A run is short, and much of it goes on page faults in the shadow of what is mapped below this
// library.
static void use_huge_pages(void)
{
    size_t scale, offset;
    SANITIZER(__asan_get_shadow_mapping)(&scale, &offset);
    const uintptr_t huge = 2 << 20, length = 32 * huge;
    const uintptr_t end = (((uintptr_t)&report_file >> scale) + offset) & ~(huge - 1);
    madvise((void *)(end - length), length, MADV_HUGEPAGE); // NOLINT(performance-no-int-to-ptr)
}

void watch_sanitizers(void)
{
    void *gccs_ubsan = dlopen("libubsan.so.1", RTLD_LAZY | RTLD_NOLOAD);
    if (gccs_ubsan && !orders->on_screen)
        FOUND_IN(gccs_ubsan, __sanitizer_set_death_callback)(on_death);
    first_poisoned = SANITIZER(__asan_region_is_poisoned);
    if (!first_poisoned || orders->on_screen) // there the user wants its own report
        return;
    use_huge_pages();
    report_file = link_open_file(SANITIZER_FILE, O_CREAT | O_APPEND);
    if (report_file >= 0) // NOLINTNEXTLINE(performance-no-int-to-ptr)
        SANITIZER(__sanitizer_set_report_fd)((void *)(intptr_t)report_file);
    SANITIZER(__asan_set_error_report_callback)(on_report);
    SANITIZER(__sanitizer_set_death_callback)(on_death);
}
