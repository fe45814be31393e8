// Whether the program heeds what it is told.
#include "rules.h"

#include <time.h>

#define MOST_RETRIES 50

static uint32_t retries;
static struct timespec first_retry;

void note_fresh_start(void)
{
    LOCKED();
    retries = 0;
}

// These do not go away until the program does something about them. While a window has no area
// there is nothing to do, so trying again is fair.
static bool is_lasting(VkResult result)
{
    return result == VK_ERROR_DEVICE_LOST || result == VK_ERROR_SURFACE_LOST_KHR ||
           (result == VK_ERROR_OUT_OF_DATE_KHR && !simulated->no_area);
}

VkResult note_result(const char *call, VkResult result)
{
    LOCKED();
    if (!is_lasting(result))
        return result;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    if (retries++ == 0)
        first_retry = now;
    const double seconds = (double)(now.tv_sec - first_retry.tv_sec) +
                           (double)(now.tv_nsec - first_retry.tv_nsec) / 1e9;
    if (retries >= MOST_RETRIES && seconds >= orders->patience)
        found(FOUND_ENDLESS_RETRY, BROKEN_RULE,
              "got %s from %s again and again, and only tried again", result_name(result), call);
    return result;
}

// In the simulated driver, a call fails only as its trouble.
Clue failed_call_clue(const char *call)
{
    const bool is_trouble = simulated->troubled && strcmp(simulated->told.call, call) == 0;
    return (Clue){.other = is_trouble ? &simulated->told : site_of(seen, call),
                  .role = "this call's result was passed over",
                  .other_first = true};
}

// A list is fetched in two calls. The second makes no sense if the first has failed.
VkResult note_list_result(const char *call, VkResult result, const void *array)
{
    static _Thread_local const char *count_failed;
    if (array && count_failed && count_failed == call)
        found_with(failed_call_clue(call), FOUND_RESULT_IGNORED, COURSE_RULE,
                   "went on as if %s had worked", call);
    count_failed = !array && result == VK_ERROR_OUT_OF_HOST_MEMORY ? call : NULL;
    return note_result(call, result);
}
