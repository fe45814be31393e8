// The matrix that turns the triangle and keeps its shape, passed as a push constant.
#pragma once

#include "common.h"

// Where the matrix lies among the push constants, for the pipeline layout.
VkPushConstantRange transform_range(void);

void transform_push(VkCommandBuffer commands, VkPipelineLayout layout, VkExtent2D extent,
                    float angle);
