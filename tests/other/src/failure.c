// Ends the program with a cause.
#include "own.h"

#include <stdarg.h>

void give_up(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("Cannot go on: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    // Exit handlers could unload a driver whose threads are still drawing.
    fflush(NULL);
    _Exit(1);
}

#define SPELL(error)                                                                               \
    case VK_ERROR_##error: return "VK_ERROR_" #error

static const char *spell(VkResult result)
{
    switch (result) {
        SPELL(OUT_OF_HOST_MEMORY);
        SPELL(OUT_OF_DEVICE_MEMORY);
        SPELL(INITIALIZATION_FAILED);
        SPELL(DEVICE_LOST);
        SPELL(MEMORY_MAP_FAILED);
        SPELL(LAYER_NOT_PRESENT);
        SPELL(EXTENSION_NOT_PRESENT);
        SPELL(FEATURE_NOT_PRESENT);
        SPELL(INCOMPATIBLE_DRIVER);
        SPELL(TOO_MANY_OBJECTS);
        SPELL(SURFACE_LOST_KHR);
        SPELL(NATIVE_WINDOW_IN_USE_KHR);
        SPELL(OUT_OF_DATE_KHR);
        SPELL(VALIDATION_FAILED_EXT);
        SPELL(UNKNOWN);
    default: return "an unexpected result";
    }
}

VkResult insist(VkResult result, const char *call)
{
    if (result < 0)
        give_up("%s gave %s (%d)", call, spell(result), result);
    return result;
}

void *zeroed(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        give_up("calloc ran out of memory");
    return memory;
}
