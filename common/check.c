#include "check.h"

#include "names.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void fatal_at(const char *file, int line, const char *format, ...)
{
    fflush(stdout);
    fprintf(stderr, "error: %s:%d: ", file, line);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);

    // exit() would run the driver's destructors while its threads are still at work.
    fflush(stderr);
    _Exit(EXIT_FAILURE);
}

static const char *advice_for(VkResult result)
{
    switch (result) {
    case VK_ERROR_INCOMPATIBLE_DRIVER:
        return "No Vulkan driver was found. Install your GPU's, or mesa-vulkan-drivers.";
    case VK_ERROR_LAYER_NOT_PRESENT:
        return "A layer would not load. Reinstall it, or run with --no-validation.";
    case VK_ERROR_OUT_OF_HOST_MEMORY:
    case VK_ERROR_OUT_OF_DEVICE_MEMORY: return "Close other programs, or try a smaller --size.";
    case VK_ERROR_DEVICE_LOST:
        return "The GPU was reset or removed. Run again, and mend any validation error first.";
    case VK_ERROR_SURFACE_LOST_KHR: return "The window system dropped the window. Run again.";
    default: return "Check that vulkaninfo runs, update the driver, or try another --gpu.";
    }
}

void check_result(VkResult result, const char *call, const char *file, int line)
{
    if (result >= 0)
        return;
    const int name_length = (int)strcspn(call, "(");
    fatal_at(file, line, "%.*s failed with %s (%d).\n%s", name_length, call, result_name(result),
             result, advice_for(result));
}

VkResult check_surface_result(VkResult result, const char *call, const char *file, int line)
{
    if (result != VK_ERROR_OUT_OF_DATE_KHR && result != VK_ERROR_SURFACE_LOST_KHR)
        check_result(result, call, file, line);
    return result;
}

void *allocate(size_t count, size_t size)
{
    // calloc may answer a count of 0 with NULL, which would look like failure.
    void *memory = calloc(count > 0 ? count : 1, size);
    if (!memory)
        FATAL("out of memory for %zu items of %zu bytes. Close other programs.", count, size);
    return memory;
}
