// What a crash says about its cause. These run in the signal's handler, and only the first remark
// stands.
#include "rules.h"

#include <stdio.h>
#include <sys/resource.h>

#define NEAR_NULL 4096
#define NEAR_STACK_END (128 << 10)
#define LARGEST_LOCAL ((uintptr_t)1 << 30)

static uintptr_t stack_end; // of the main thread; 0 if it has none

void crash_note_stack(const void *start)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur < (uintptr_t)start)
        stack_end = (uintptr_t)start - limit.rlim_cur;
}

static void remark(Finding *crash, bool is_so, const char *text)
{
    if (is_so && !crash->text[0])
        snprintf(crash->text, sizeof crash->text, "%s", text);
}

static bool is_recursion(const Stack *stack)
{
    uint32_t repeats = 0;
    for (uint32_t i = 2; i < stack->depth; i++)
        repeats += stack->frames[i].address == stack->frames[1].address;
    return stack->depth == STACK_DEPTH && repeats > 1;
}

// Which instruction meets the end of the stack is chance, so the call that repeats is what counts.
static void remark_on_stack(Finding *crash, uintptr_t address, Stack *stack)
{
    if (!stack_end || address > stack_end + NEAR_STACK_END || address < stack_end - LARGEST_LOCAL)
        return;
    remark(crash, is_recursion(stack), "A function calls itself until the stack runs out.");
    remark(crash, true, "It ran out of stack. Is a local array huge, or its length never set?");
    if (is_recursion(stack))
        stack->frames[0] = stack->frames[1];
}

// Validation's handles are numbers that point to nothing, so one that is followed shows.
static void remark_on_handle(Finding *crash, const void *address)
{
    const Object *object = crash->text[0] ? NULL : object_near(address);
    if (!object)
        return;
    snprintf(crash->text, sizeof crash->text,
             "The pointer that it followed holds a %s. Was that stored past the end of an array?",
             object->type);
    finding_point(crash, &object->made, object_origin(object->handle).role, NULL);
}

static void remark_on_parent(Finding *crash, const Tally *parents, const char *destroyer)
{
    if (crash->text[0] || parents->made == 0 || parents->alive > 0)
        return;
    snprintf(crash->text, sizeof crash->text, "The %s had been destroyed already.",
             parents == &seen->devices ? "device" : "instance");
    finding_point(crash, site_of(seen, destroyer), "it was destroyed here", NULL);
}

static void remark_on_call(Finding *crash, const char *call)
{
    if (guard_is_of_device(call) || strcmp(call, "vkDestroyDevice") == 0)
        remark_on_parent(crash, &seen->devices, "vkDestroyDevice");
    if (strncmp(call, "vkDestroy", 9) == 0)
        remark_on_parent(crash, &seen->instances, "vkDestroyInstance");
    if (!crash->text[0])
        add_oddity(crash);
    remark(crash, !a_call_has_failed(),
           "Vulkan does not check its pointers, counts and handles. Suspect a struct that was not "
           "zeroed, or a handle that is null, never set or destroyed.");
}

Finding crash_explain(const siginfo_t *info, bool wild_call, Stack stack)
{
    Finding crash = {.kind = FOUND_CRASH};
    const bool unmapped =
        info->si_signo == SIGSEGV && info->si_code > 0 && info->si_code != SI_KERNEL;
    const bool null = unmapped && (uintptr_t)info->si_addr < NEAR_NULL;
    if (unmapped)
        remark_on_stack(&crash, (uintptr_t)info->si_addr, &stack);
    crash.pointers[0].stack = stack; // for the call's name, even if no frame is the program's
    finding_point(&crash, &stack, NULL, NULL);
    remark(&crash, null && wild_call, "It called a function pointer that is NULL.");
    if (stack.in_vulkan)
        remark_on_call(&crash, stack.call);
    else if (unmapped && !null)
        remark_on_handle(&crash, info->si_addr);
    remark(&crash, null && !stack.in_vulkan && !stack.call[0], "It followed a NULL pointer.");
    return crash;
}
