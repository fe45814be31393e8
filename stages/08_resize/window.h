// The window. Vulkan cannot make one, so GLFW does.
#pragma once

#include "common.h"

typedef struct {
    VkExtent2D pixels;
    bool iconified;
} WindowState;

GLFWwindow *window_create(const char *title, const Options *options);
void window_destroy(GLFWwindow *window);

// As of the last time that events were processed.
WindowState window_state(void);
