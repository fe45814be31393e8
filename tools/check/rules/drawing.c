// The state that each command buffer draws with, and where its commands came from.
#include "rules.h"

#define MOST_COMMANDS 32
#define DYNAMIC_POLYGON_MODE ((VkDynamicState)1000455004) // older headers lack it

typedef struct {
    VkPipeline handle;
    PipelineState state;
} Pipeline;

typedef struct {
    VkCommandBuffer handle;
    Drawing drawing;
    uint32_t count;
    Stack commands[MOST_COMMANDS];
} Recording;

static void *pipelines, *recordings;

static void read_dynamic(PipelineState *state, const VkPipelineDynamicStateCreateInfo *dynamic)
{
    for (uint32_t i = 0; dynamic && i < dynamic->dynamicStateCount; i++) {
        const VkDynamicState which = dynamic->pDynamicStates[i];
        state->dynamic_viewport |= which == VK_DYNAMIC_STATE_VIEWPORT;
        state->dynamic_scissor |= which == VK_DYNAMIC_STATE_SCISSOR;
        state->known &= which == VK_DYNAMIC_STATE_VIEWPORT || which == VK_DYNAMIC_STATE_SCISSOR;
    }
}

static PipelineState read_state(const VkGraphicsPipelineCreateInfo *info)
{
    const VkPipelineRasterizationStateCreateInfo *rasterization = info->pRasterizationState;
    PipelineState state = {.known = true};
    read_dynamic(&state, info->pDynamicState);
    if (!state.known || !rasterization || !info->pInputAssemblyState)
        return (PipelineState){0};
    state.topology = info->pInputAssemblyState->topology;
    state.polygon_mode = rasterization->polygonMode;
    state.cull_mode = rasterization->cullMode;
    state.front_face = rasterization->frontFace;
    state.discards = rasterization->rasterizerDiscardEnable;
    if (state.discards)
        return state;
    for (uint32_t i = 0; info->pStages && i < info->stageCount; i++)
        state.has_fragment_stage |= info->pStages[i].stage == VK_SHADER_STAGE_FRAGMENT_BIT;
    const VkSampleMask *mask =
        info->pMultisampleState ? info->pMultisampleState->pSampleMask : NULL;
    state.masks_samples = mask && !(*mask & 1);

    const VkPipelineViewportStateCreateInfo *view = info->pViewportState;
    const VkPipelineColorBlendStateCreateInfo *blend = info->pColorBlendState;
    if (!view || !blend || blend->attachmentCount == 0 || !blend->pAttachments)
        return (PipelineState){0};
    state.write_mask = blend->pAttachments[0].colorWriteMask;
    if (!state.dynamic_viewport && view->pViewports)
        state.viewport = view->pViewports[0];
    if (!state.dynamic_scissor && view->pScissors)
        state.scissor = view->pScissors[0];
    return state;
}

bool pipeline_has_dynamic(const VkGraphicsPipelineCreateInfo *info, VkDynamicState state)
{
    const VkPipelineDynamicStateCreateInfo *dynamic = info->pDynamicState;
    for (uint32_t i = 0; dynamic && i < dynamic->dynamicStateCount; i++)
        if (dynamic->pDynamicStates[i] == state)
            return true;
    return false;
}

static bool may_draw_edges(const VkGraphicsPipelineCreateInfo *info)
{
    if (pipeline_has_dynamic(info, DYNAMIC_POLYGON_MODE))
        return true;
    const VkPipelineInputAssemblyStateCreateInfo *assembly = info->pInputAssemblyState;
    return info->pRasterizationState &&
           info->pRasterizationState->polygonMode == VK_POLYGON_MODE_LINE &&
           (!assembly || assembly->topology >= VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST);
}

// Only the course's picture is judged.
void drawing_note_pipeline(VkPipeline handle, const VkGraphicsPipelineCreateInfo *info)
{
    if (!orders->in_course)
        return;
    LOCKED();
    Pipeline *pipeline = table_add(&pipelines, handle, sizeof *pipeline);
    pipeline->state = read_state(info);
    pipeline->state.may_draw_edges = may_draw_edges(info);
    pipeline->state.shaders = shaders_of(info);
    pipeline->state.made = this_call.stack;
}

void drawing_begin(VkCommandBuffer commands)
{
    LOCKED();
    Recording *recording = table_find(&recordings, commands);
    if (!recording)
        recording = table_add(&recordings, commands, sizeof *recording);
    recording->drawing = (Drawing){0};
    recording->count = 0;
}

Drawing *drawing_of(VkCommandBuffer commands)
{
    static Drawing blank;
    Recording *recording = table_find(&recordings, commands);
    return recording ? &recording->drawing : &blank;
}

void drawing_bind(VkCommandBuffer commands, VkPipeline handle)
{
    const Pipeline *pipeline = table_find(&pipelines, handle);
    drawing_of(commands)->pipeline = pipeline ? pipeline->state : (PipelineState){0};
}

void drawing_note_pass(Drawing *drawing, VkRect2D area)
{
    drawing->passes++;
    drawing->area = area;
    drawing->began = this_call.stack;
}

void drawing_note_viewport(Drawing *drawing, uint32_t count, const VkViewport *viewports)
{
    drawing->viewport = count > 0 && viewports ? viewports[0] : (VkViewport){0};
    drawing->set_viewport = this_call.stack;
}

void drawing_note_scissor(Drawing *drawing, uint32_t count, const VkRect2D *scissors)
{
    drawing->scissor = count > 0 && scissors ? scissors[0] : (VkRect2D){0};
    drawing->set_scissor = this_call.stack;
}

void drawing_note_draw(Drawing *drawing, uint32_t vertices, uint32_t instances, uint32_t first)
{
    drawing->draws++;
    drawing->vertices = vertices;
    drawing->instances = instances;
    drawing->first_vertex = first;
    drawing->drew = this_call.stack;
}

// A secondary buffer inherits no state, so what it draws with is all its own.
void drawing_note_secondary(VkCommandBuffer primary, VkCommandBuffer secondary)
{
    Drawing *drawing = drawing_of(primary);
    const Drawing *inner = drawing_of(secondary);
    if (drawing->draws > 0 || (inner->draws == 0 && !inner->has_other_draws))
        return;
    drawing->pipeline = inner->pipeline;
    drawing->viewport = inner->viewport;
    drawing->set_viewport = inner->set_viewport;
}

void drawing_submitted(VkCommandBuffer commands)
{
    if (orders->in_course && drawing_of(commands)->passes > 0)
        seen->drawing = *drawing_of(commands);
}

bool drawing_is_long(VkCommandBuffer commands)
{
    LOCKED();
    const Recording *recording = table_find(&recordings, commands);
    return recording && recording->count == MOST_COMMANDS;
}

void drawing_note_command(void)
{
    Recording *recording = table_find(&recordings, this_call.commands);
    if (recording && recording->count < MOST_COMMANDS)
        recording->commands[recording->count++] = this_call.stack;
}

// Validation names the earlier command only in its text, after the one that is under way.
const Stack *drawing_command_in(const char *text)
{
    const Recording *recording = table_find(&recordings, this_call.commands);
    const char *rest = text ? strstr(text, "prior_usage") : NULL;
    rest = rest || !text ? rest : strstr(text, "previously");
    const char *name = rest ? strstr(rest, "vkCmd") : NULL;
    if (!name || !recording || recording->count == MOST_COMMANDS)
        return NULL;
    const size_t length = strcspn(name, " ,.()\n");
    const Stack *named = NULL;
    for (const Stack *at = recording->commands; at < recording->commands + recording->count; at++) {
        if (strlen(at->call) != length || strncmp(at->call, name, length) != 0)
            continue;
        if (named)
            return NULL;
        named = at;
    }
    return named;
}
