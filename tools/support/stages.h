// The course's stages, numbered from 1, for tools that may run without the stages' folders.
#pragma once

int stage_count(void);
const char *stage_name(int stage);      // such as "04_swapchain"
const char *stage_libraries(int stage); // those besides GLFW and Vulkan, separated by spaces
