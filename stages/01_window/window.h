// The window. Vulkan cannot make one, so GLFW does.
#pragma once

#include "common.h"

typedef enum { FIXED_SIZE, RESIZABLE } Sizing;

GLFWwindow *window_create(const char *title, Sizing sizing, const Options *options);
void window_destroy(GLFWwindow *window);
