// Failures that end the program: each says what failed, where, and what to try, then exits 1.
#pragma once

#include "log.h"

#include <stddef.h>

#define FATAL(...) fatal_at(__FILE__, __LINE__, __VA_ARGS__)

// Ends the program if a Vulkan call fails. Errors are the negative results; a positive one, such
// as VK_SUBOPTIMAL_KHR, is a success with a remark.
#define VK_CHECK(call) check_result((call), #call, __FILE__, __LINE__)

// The same, but hands back the two errors that only mean the window has changed:
// VK_ERROR_OUT_OF_DATE_KHR and VK_ERROR_SURFACE_LOST_KHR.
#define VK_CHECK_SURFACE(call) check_surface_result((call), #call, __FILE__, __LINE__)

// As VK_CHECK_SURFACE, and hands back VK_ERROR_INITIALIZATION_FAILED too.
#define VK_CHECK_RETRY(call) check_retry_result((call), #call, __FILE__, __LINE__)

// The call and the result of the latest error that these macros saw.
const char *check_last_failure(void);

// What to try when the loader finds no "driver", no "layer", or fails on "any" of them. It names
// the environment variables that steer the loader's search, where they are set.
const char *check_loader_advice(const char *topic);

// A zeroed array, never NULL. Release it with free().
void *allocate(size_t count, size_t size);

_Noreturn void fatal_at(const char *file, int line, const char *format, ...) PRINTF_LIKE(3);
void check_result(VkResult result, const char *call, const char *file, int line);
VkResult check_surface_result(VkResult result, const char *call, const char *file, int line);
VkResult check_retry_result(VkResult result, const char *call, const char *file, int line);
