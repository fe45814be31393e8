// One line of output per call, shown at once even through a pipe.
#pragma once

#include <vulkan/vulkan.h>

// Lets the compiler check the arguments against the format.
#if defined(__GNUC__) && !defined(_WIN32)
#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))
#else
#define PRINTF_LIKE(position)
#endif

void log_info(const char *format, ...) PRINTF_LIKE(1);
void log_warning(const char *format, ...) PRINTF_LIKE(1);

// Prints a message from the validation layer, and remembers whether it was an error.
void log_validation(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                    const VkDebugUtilsMessengerCallbackDataEXT *message);

// Notes the window's present size. A window can be resized between the query for its extent and the
// creation of a swapchain, which no program can prevent. So validation's error about an extent is
// excused if the size has changed since this call.
struct GLFWwindow;
void log_note_window_size(struct GLFWwindow *window);

// What main should return: 1 if validation reported an error, else 0.
int log_exit_status(void);
