// The matrix that turns the triangle and keeps its shape, passed as a push constant.
#pragma once

#include "common.h"

// From now on, Space starts and stops the turning.
void transform_listen(GLFWwindow *window, bool start_turning);
bool transform_is_turning(void);

// Records the matrix for this moment, and for an image of that size.
void transform_push(VkCommandBuffer commands, VkPipelineLayout layout, VkExtent2D extent);
