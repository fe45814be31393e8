// Every error is fatal, and is named.
#include "base.h"

#include <stdarg.h>
#include <string.h>

void fail(const char *format, ...)
{
    char message[512];
    va_list arguments;
    va_start(arguments, format);
    // clang-tidy 14 forgets va_start in every file but the first that it is given.
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized)
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    fprintf(stderr, "error: %s\n", message);
    fflush(NULL);
    // exit() would run the driver's destructors under the feet of other threads.
    _Exit(EXIT_FAILURE);
}

static const char *error_name(VkResult result)
{
#define NAME(error)                                                                                \
    case error: return #error
    switch (result) {
        NAME(VK_ERROR_OUT_OF_HOST_MEMORY);
        NAME(VK_ERROR_OUT_OF_DEVICE_MEMORY);
        NAME(VK_ERROR_INITIALIZATION_FAILED);
        NAME(VK_ERROR_DEVICE_LOST);
        NAME(VK_ERROR_MEMORY_MAP_FAILED);
        NAME(VK_ERROR_LAYER_NOT_PRESENT);
        NAME(VK_ERROR_EXTENSION_NOT_PRESENT);
        NAME(VK_ERROR_FEATURE_NOT_PRESENT);
        NAME(VK_ERROR_SURFACE_LOST_KHR);
        NAME(VK_ERROR_NATIVE_WINDOW_IN_USE_KHR);
        NAME(VK_ERROR_OUT_OF_DATE_KHR);
    case VK_ERROR_INCOMPATIBLE_DRIVER: return "VK_ERROR_INCOMPATIBLE_DRIVER, no Vulkan driver";
    default: return "an uncommon error";
    }
#undef NAME
}

VkResult check(VkResult result, const char *call)
{
    if (result < 0)
        fail("%.*s: %s (%d)", (int)strcspn(call, "("), call, error_name(result), result);
    return result;
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        fail("out of memory");
    return memory;
}
