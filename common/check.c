#include "common.h"

#include <stdarg.h>
#include <stdio.h>

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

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

// Adds a line to `advice` if that environment variable is set.
static void mention_variable(char *advice, size_t size, const char *name)
{
    const char *value = getenv(name);
    const size_t used = strlen(advice);
    if (value)
        snprintf(advice + used, size - used, "%s is set to \"%.300s\". Mend or unset it.\n", name,
                 value);
}

static const char *usual_advice(const char *topic)
{
    if (strcmp(topic, "layer") == 0)
        return "Install vulkan-validationlayers or the Vulkan SDK.\n";
    if (strcmp(topic, "driver") == 0)
        return "Install your GPU's driver. With no GPU, as in a virtual machine, install\n"
               "mesa-vulkan-drivers: its lavapipe draws on the CPU.\n";
    return "A driver, a layer or the manifest of one may be broken.\n";
}

const char *check_loader_advice(const char *topic)
{
    static char advice[2400]; // 400 for each variable, and for the last lines
    advice[0] = '\0';
    if (strcmp(topic, "layer") != 0) {
        mention_variable(advice, sizeof advice, "VK_DRIVER_FILES");
        mention_variable(advice, sizeof advice, "VK_ICD_FILENAMES");
        mention_variable(advice, sizeof advice, "VK_ADD_DRIVER_FILES");
    }
    if (strcmp(topic, "driver") != 0) {
        mention_variable(advice, sizeof advice, "VK_LAYER_PATH");
        mention_variable(advice, sizeof advice, "VK_ADD_LAYER_PATH");
    }

    // A variable that is set is a likelier cause than a missing package.
    const size_t used = strlen(advice);
    snprintf(advice + used, sizeof advice - used,
             "%sVK_LOADER_DEBUG=error shows what won't load.\n"
             "VK_LOADER_LAYERS_DISABLE='~implicit~' turns off overlays that may be in the way.",
             used == 0 ? usual_advice(topic) : "");
    return advice;
}

static char last_failure[400] = "a call failed";

// The latest Vulkan or GLFW call that failed. A program's own function may pass its result on.
static char failed_call[100];
static VkResult failed_call_result;

const char *check_last_failure(void)
{
    return last_failure;
}

// `code` is a macro's argument, such as "result = vkQueueSubmit(...)". Returns where the name of
// the first function in it starts, or the start of the code if it calls none.
static const char *find_function_name(const char *code)
{
    for (const char *at = code; *at; at++) {
        const size_t length = strspn(at, NAME_CHARACTERS);
        if (length > 0 && at[length] == '(')
            return at;
    }
    return code;
}

static void remember_failure(VkResult result, const char *code)
{
    const char *start = find_function_name(code);
    char name[sizeof failed_call];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(start, "("), start);

    char origin[200] = "";
    if (strncmp(name, "vk", 2) == 0 || strncmp(name, "glfw", 4) == 0) {
        memcpy(failed_call, name, sizeof name);
        failed_call_result = result;
    } else if (result == failed_call_result) {
        snprintf(origin, sizeof origin, ", a result that %s was the last to give", failed_call);
    } else {
        snprintf(origin, sizeof origin,
                 ". To see which Vulkan call gave that, put VK_CHECK around the call itself");
    }
    snprintf(last_failure, sizeof last_failure, "%s failed with %s (%d)%s", name,
             result_name(result), result, origin);
}

static const char *advice_for(VkResult result)
{
    // The loader fails the listing of GPUs if its drivers load, and none of them finds one.
    const bool found_no_gpu =
        result == VK_ERROR_INITIALIZATION_FAILED && strstr(last_failure, "PhysicalDevices");
    if (result == VK_ERROR_INCOMPATIBLE_DRIVER || found_no_gpu)
        return check_loader_advice("driver");
    if (result == VK_ERROR_LAYER_NOT_PRESENT)
        return check_loader_advice("any");

    // These calls read the manifests, and some loaders call a broken one "out of memory".
    const bool reads_manifests =
        strstr(last_failure, "Instance") || strstr(last_failure, "Devices");
    if (reads_manifests && result != VK_ERROR_EXTENSION_NOT_PRESENT)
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

void check_result(VkResult result, const char *call, const char *file, int line)
{
    if (result >= 0)
        return;
    remember_failure(result, call);
    fatal_at(file, line, "%s.\n%s", last_failure, advice_for(result));
}

VkResult check_surface_result(VkResult result, const char *call, const char *file, int line)
{
    if (result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_ERROR_SURFACE_LOST_KHR)
        remember_failure(result, call);
    else
        check_result(result, call, file, line);
    return result;
}

VkResult check_retry_result(VkResult result, const char *call, const char *file, int line)
{
    if (result == VK_ERROR_INITIALIZATION_FAILED)
        remember_failure(result, call);
    else
        check_surface_result(result, call, file, line);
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
