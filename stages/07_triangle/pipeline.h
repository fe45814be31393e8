// The pipeline: the two shaders and every setting between them, compiled into one object.
#pragma once

#include "common.h"

typedef struct {
    VkPipelineLayout layout;
    VkPipeline handle;
} Pipeline;

Pipeline pipeline_create(VkDevice device, VkRenderPass render_pass, VkFormat format);
void pipeline_destroy(VkDevice device, const Pipeline *pipeline);

// Records the triangle, into a command buffer that is already drawing to an image.
void pipeline_draw(VkCommandBuffer commands, const Pipeline *pipeline, VkExtent2D extent);
