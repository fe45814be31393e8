#include "finding.h"

#include "common.h"

const char *finding_kind_name(FindingKind kind)
{
    static const char *const kinds[] = {
        [FOUND_VALIDATION_ERROR] = "validation-error",
        [FOUND_VALIDATION_LEAK] = "leak",
        [FOUND_NOT_OFFERED] = "not-offered",
        [FOUND_SWAPCHAIN_MISUSE] = "swapchain-misuse",
        [FOUND_SYNC_MISUSE] = "sync-misuse",
        [FOUND_ENDLESS_WAIT] = "endless-wait",
        [FOUND_ENDLESS_RETRY] = "endless-retry",
        [FOUND_RESULT_IGNORED] = "result-ignored",
        [FOUND_SEMAPHORE_REUSE] = "semaphore-reuse",
        [FOUND_ACQUIRE_RACE] = "acquire-race",
        [FOUND_WINDOW_GONE] = "window-gone",
        [FOUND_NOT_STORED] = "not-stored",
        [FOUND_UNUSED_ATTACHMENT] = "unused-attachment",
        [FOUND_NO_DESTINATION_ACCESS] = "no-destination-access",
    };
    return (uint32_t)kind < COUNT_OF(kinds) ? kinds[kind] : "unknown";
}
