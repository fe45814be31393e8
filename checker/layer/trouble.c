// When the simulated driver misbehaves, and whether the program listens.
#include "layer.h"

#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define CALM_FRAMES 4
#define CALM_FRAMES_ON_SCREEN 60 // about a second, so that the user sees it happen
#define PATIENCE 300

static uint32_t unheeded;
static uint32_t devices_at_trouble;

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

bool trouble_is(Trouble trouble)
{
    const uint32_t calm = shared->on_screen ? CALM_FRAMES_ON_SCREEN : CALM_FRAMES;
    return driver->trouble == trouble && report->frames >= calm;
}

bool trouble_due(Trouble trouble)
{
    return trouble_is(trouble) && !report->troubled;
}

VkResult tell_trouble(const char *call, VkResult result)
{
    LOCKED();
    if (report->troubled)
        return result;
    snprintf(report->driver_did, sizeof report->driver_did, "%s returned %s", call,
             result_name(result));
    if (shared->on_screen)
        fprintf(stderr, "triangle-check: %s\n", report->driver_did);
    devices_at_trouble = report->devices.made;
    report->frames_at_trouble = report->frames;
    report->troubled = true;
    ring_bell();
    return result;
}

// A program may recover by making a new device.
bool device_is_lost(void)
{
    return driver->trouble == DEVICE_LOST && report->troubled &&
           report->devices.made == devices_at_trouble;
}

// For an error that will not go away until the program does something about it.
VkResult repeat_bad_news(const char *call, VkResult result)
{
    tell_trouble(call, result);
    if (++unheeded == PATIENCE)
        fault("got %s %d times running, last from %s, and only tried again", result_name(result),
              PATIENCE, call);
    usleep(1000);
    return result;
}

void forget_bad_news(void)
{
    unheeded = 0;
}

static void list_call(const char *call)
{
    for (uint32_t i = 0; i < report->call_count; i++)
        if (strcmp(report->calls[i], call) == 0)
            return;
    if (report->call_count < MAX_CALLS) {
        snprintf(report->calls[report->call_count], CALL_NAME_SIZE, "%s", call);
        report->call_count++;
    }
}

bool out_of_memory(const char *call)
{
    LOCKED();
    list_call(call);
    if (strcmp(call, driver->failing_call) != 0)
        return false;
    repeat_bad_news(call, VK_ERROR_OUT_OF_HOST_MEMORY);
    return true;
}
