// The state with which the latest frame was drawn, as the driver received it.
#pragma once

#include "stack.h"

typedef struct {
    bool known; // false if more is dynamic than viewport and scissor
    bool dynamic_viewport, dynamic_scissor;
    VkViewport viewport;
    VkRect2D scissor;
    VkPrimitiveTopology topology;
    VkPolygonMode polygon_mode;
    VkCullModeFlags cull_mode;
    VkFrontFace front_face;
    bool discards, has_fragment_stage, masks_samples;
    VkColorComponentFlags write_mask;
    Stack made;
} PipelineState;

typedef struct {
    uint32_t passes, draws;
    bool has_other_draws; // indexed or indirect ones, or a secondary buffer

    // Of the last pass and the last draw.
    VkRect2D area;
    PipelineState pipeline;
    VkViewport viewport;
    VkRect2D scissor;
    uint32_t vertices, instances, first_vertex;
    Stack began, set_viewport, set_scissor, drew;
} Drawing;
