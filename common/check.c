#include "common.h"

#include <stdarg.h>
#include <stdio.h>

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

const char *check_loader_advice(const char *topic)
{
    const char *const names[] = {"VK_DRIVER_FILES", "VK_ICD_FILENAMES", "VK_ADD_DRIVER_FILES",
                                 "VK_LAYER_PATH", "VK_ADD_LAYER_PATH"};
    static char text[2400]; // 400 for each variable, and for the last lines
    const bool layer = strcmp(topic, "layer") == 0, driver = strcmp(topic, "driver") == 0;
    char *end = text;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *name = names[i], *value = getenv(name);
        if (value && (strstr(name, "LAYER") ? !driver : !layer))
            end += snprintf(end, 400, "%s is set to \"%.300s\". Mend or unset it.\n", name, value);
    }
    const char *usual = layer    ? "Install vulkan-validationlayers or the Vulkan SDK.\n"
                        : driver ? "Install your GPU's driver, or mesa-vulkan-drivers.\n"
                                 : "A driver, a layer or the manifest of one may be broken.\n";
    snprintf(end, 400, "%sVK_LOADER_DEBUG=error shows what won't load.", end > text ? "" : usual);
    return text;
}

static char last_failure[200] = "a call failed";

const char *check_last_failure(void)
{
    return last_failure;
}

static const char *advice_for(VkResult result)
{
    // These calls read the manifests, and some loaders call a broken one "out of memory".
    const bool is_loader = strstr(last_failure, "Instance") || strstr(last_failure, "Devices");
    if (result == VK_ERROR_INCOMPATIBLE_DRIVER)
        return check_loader_advice("driver");
    if (is_loader ? result != VK_ERROR_EXTENSION_NOT_PRESENT : result == VK_ERROR_LAYER_NOT_PRESENT)
        return check_loader_advice("any");
    switch (result) {
    case VK_ERROR_OUT_OF_HOST_MEMORY:
    case VK_ERROR_OUT_OF_DEVICE_MEMORY: return "Close other programs, or try a smaller --size.";
    case VK_ERROR_DEVICE_LOST:
        return "The GPU was reset or removed. Run again, and mend any validation error first.";
    case VK_ERROR_SURFACE_LOST_KHR: return "The window system dropped the window. Run again.";
    default: return "Check that vulkaninfo runs, update the driver, or try another --gpu.";
    }
}

static VkResult check(VkResult result, bool is_fatal, const char *call, const char *file, int line)
{
    if (result < 0)
        snprintf(last_failure, sizeof last_failure, "%.*s failed with %s (%d)",
                 (int)strcspn(call, "("), call, result_name(result), result);
    if (result < 0 && is_fatal)
        fatal_at(file, line, "%s.\n%s", last_failure, advice_for(result));
    return result;
}

void check_result(VkResult result, const char *call, const char *file, int line)
{
    check(result, true, call, file, line);
}

VkResult check_surface_result(VkResult result, const char *call, const char *file, int line)
{
    const bool is_news = result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_ERROR_SURFACE_LOST_KHR;
    return check(result, !is_news, call, file, line);
}

VkResult check_retry_result(VkResult result, const char *call, const char *file, int line)
{
    if (result == VK_ERROR_INITIALIZATION_FAILED)
        return check(result, false, call, file, line);
    return check_surface_result(result, call, file, line);
}

void *allocate(size_t count, size_t size)
{
    // calloc may answer a count of 0 with NULL, which would look like failure.
    void *memory = calloc(count > 0 ? count : 1, size);
    if (!memory)
        FATAL("out of memory for %zu items of %zu bytes. Close other programs.", count, size);
    return memory;
}
