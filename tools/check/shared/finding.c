#include "finding.h"

#include "common.h"

#include <stdio.h>

const char *finding_kind_name(FindingKind kind)
{
    static const char *const kinds[] = {
        [FOUND_VALIDATION_ERROR] = "validation-error",
        [FOUND_VALIDATION_LEAK] = "leak",
        [FOUND_NOT_OFFERED] = "not-offered",
        [FOUND_SWAPCHAIN_MISUSE] = "swapchain-misuse",
        [FOUND_SYNC_MISUSE] = "sync-misuse",
        [FOUND_MEMORY_MISUSE] = "memory-misuse",
        [FOUND_ENDLESS_WAIT] = "endless-wait",
        [FOUND_ENDLESS_RETRY] = "endless-retry",
        [FOUND_RESULT_IGNORED] = "result-ignored",
        [FOUND_BAD_MEMORY] = "bad-memory",
        [FOUND_UNDEFINED_BEHAVIOUR] = "undefined-behaviour",
        [FOUND_SEMAPHORE_REUSE] = "semaphore-reuse",
        [FOUND_ACQUIRE_RACE] = "acquire-race",
        [FOUND_WINDOW_GONE] = "window-gone",
        [FOUND_NOT_STORED] = "not-stored",
        [FOUND_UNUSED_ATTACHMENT] = "unused-attachment",
        [FOUND_NO_DESTINATION_ACCESS] = "no-destination-access",
        [FOUND_MEMORY_LEAK] = "memory-leak",
        [FOUND_MISSING_BARRIER] = "missing-barrier",
        [FOUND_BUFFER_RACE] = "buffer-race",
        [FOUND_PILE_UP] = "pile-up",
        [FOUND_ASSUMED] = "assumed",
        [FOUND_WRONG_RESULT] = "wrong-result",
        [FOUND_CRASH] = "crash",
        [FOUND_HANG] = "hang",
        [FOUND_STOP] = "stop",
        [FOUND_WRONG_PICTURE] = "wrong-picture",
        [FOUND_OPENGL_WINDOW] = "opengl-window",
    };
    return (uint32_t)kind < COUNT_OF(kinds) ? kinds[kind] : "unknown";
}

void finding_point(Finding *finding, const Stack *stack, const char *role, const char *field)
{
    if (!stack || stack->depth == 0 || finding->pointer_count >= MAX_POINTERS)
        return;
    Pointer *pointer = &finding->pointers[finding->pointer_count++];
    pointer->stack = *stack;
    snprintf(pointer->role, sizeof pointer->role, "%s", role ? role : "");
    snprintf(pointer->field, sizeof pointer->field, "%s", field ? field : "");
}
