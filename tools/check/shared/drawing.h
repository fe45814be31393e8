// The state with which the latest frame was drawn, as the driver received it.
#pragma once

#include "shaders.h"

#define MAX_PASSES 4

typedef struct {
    bool known; // false if more is dynamic than viewport and scissor
    bool dynamic_viewport, dynamic_scissor;
    bool may_draw_edges; // of triangles, by its polygon mode; this holds even if it is not `known`
    VkViewport viewport;
    VkRect2D scissor;
    VkPrimitiveTopology topology;
    VkPolygonMode polygon_mode;
    VkCullModeFlags cull_mode;
    VkFrontFace front_face;
    bool discards, has_fragment_stage, masks_samples;
    VkColorComponentFlags write_mask;
    Shaders shaders;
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
    Pushed pushed; // for the first draw
    Stack began, set_viewport, set_scissor, drew;
} Drawing;

typedef struct {
    VkAttachmentLoadOp load;
    VkAttachmentStoreOp store;
    bool draws;
    bool after_barrier2; // since the pass before, there was one of synchronization2's on the image
    Stack began;
} RenderingPass;

// The dynamic rendering to one swapchain image, between its acquire and its present.
typedef struct {
    uint32_t pass_count; // may be more than are kept
    RenderingPass passes[MAX_PASSES];
} Rendering;

// A subpass's colour attachment that is resolved into the one that is presented.
typedef struct {
    VkSampleCountFlagBits samples; // 0 if the render pass has none
    uint32_t source, target;       // the two attachments
    bool clears, stores;           // the source
    bool waits_for_writes;         // of earlier passes, by an external dependency
} Resolve;
