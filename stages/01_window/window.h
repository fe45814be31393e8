// The window. Vulkan cannot make one, so GLFW does.
#pragma once

#include "common.h"

GLFWwindow *window_create(const char *title, const Options *options);
void window_destroy(GLFWwindow *window);
