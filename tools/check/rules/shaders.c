// The program's SPIR-V, and the constants that it gives its shaders.
#include "rules.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#define MOST_MODULES 256
#define MOST_STAGES 5

typedef struct {
    VkShaderModule handle;
    uint32_t number;
} Module;

typedef struct {
    VkPipelineLayout handle;
    Shaders shaders; // with only what the layout decides
} PipelineLayout;

static void *modules, *layouts;

// Returns its number, or 0.
static uint32_t save(const VkShaderModuleCreateInfo *info)
{
    static uint32_t count;
    if (count == MOST_MODULES || info->codeSize > MOST_SPIRV_BYTES)
        return 0;
    char name[32];
    snprintf(name, sizeof name, SPIRV_FILE, ++count);
    const int file = link_open_file(name, O_CREAT | O_TRUNC);
    if (file < 0)
        return 0;
    const bool saved = write(file, info->pCode, info->codeSize) == (ssize_t)info->codeSize;
    close(file);
    return saved ? count : 0;
}

static VkResult hook_CreateShaderModule(VkDevice device, const VkShaderModuleCreateInfo *info,
                                        const VkAllocationCallbacks *allocator, VkShaderModule *out)
{
    const VkResult result = next.CreateShaderModule(device, info, allocator, out);
    LOCKED();
    if (result == VK_SUCCESS && orders->in_course)
        ((Module *)table_add(&modules, *out, sizeof(Module)))->number = save(info);
    return result;
}

static void note_range(ShaderStage *stage, const VkPushConstantRange *range)
{
    stage->range_start = range->offset;
    stage->range_end = range->offset + range->size;
}

static VkResult hook_CreatePipelineLayout(VkDevice device, const VkPipelineLayoutCreateInfo *info,
                                          const VkAllocationCallbacks *allocator,
                                          VkPipelineLayout *out)
{
    const VkResult result = next.CreatePipelineLayout(device, info, allocator, out);
    if (result != VK_SUCCESS || !orders->in_course)
        return result;
    LOCKED();
    PipelineLayout *layout = table_add(&layouts, *out, sizeof *layout);
    layout->shaders.made_layout = this_call.stack;
    for (uint32_t i = 0; info->pPushConstantRanges && i < info->pushConstantRangeCount; i++) {
        const VkPushConstantRange *range = &info->pPushConstantRanges[i];
        layout->shaders.has_ranges = true;
        if (range->stageFlags & VK_SHADER_STAGE_VERTEX_BIT)
            note_range(&layout->shaders.vertex, range);
        if (range->stageFlags & VK_SHADER_STAGE_FRAGMENT_BIT)
            note_range(&layout->shaders.fragment, range);
    }
    return result;
}

// False if some are left out.
static bool read_constants(ShaderStage *stage, const VkSpecializationInfo *info)
{
    for (uint32_t i = 0; info && info->pMapEntries && info->pData && i < info->mapEntryCount; i++) {
        const VkSpecializationMapEntry *entry = &info->pMapEntries[i];
        if (i == MAX_CONSTANTS || entry->size != sizeof(uint32_t) ||
            entry->offset + entry->size > info->dataSize)
            return false;
        Constant *constant = &stage->constants[stage->constant_count++];
        constant->id = entry->constantID;
        memcpy(&constant->value, (const uint8_t *)info->pData + entry->offset, entry->size);
    }
    return true;
}

static Shaders read_shaders(const VkGraphicsPipelineCreateInfo *info, bool with_constants)
{
    LOCKED();
    const PipelineLayout *layout = table_find(&layouts, info->layout);
    Shaders shaders = layout ? layout->shaders : (Shaders){0};
    for (uint32_t i = 0; layout && info->pStages && i < info->stageCount && i < MOST_STAGES; i++) {
        const VkPipelineShaderStageCreateInfo *given = &info->pStages[i];
        const Module *module = table_find(&modules, given->module);
        ShaderStage *stage = given->stage == VK_SHADER_STAGE_VERTEX_BIT     ? &shaders.vertex
                             : given->stage == VK_SHADER_STAGE_FRAGMENT_BIT ? &shaders.fragment
                                                                            : NULL;
        if (!stage || !module || stage->module) {
            shaders.has_more = true;
            continue;
        }
        stage->module = module->number;
        shaders.has_more |= with_constants && !read_constants(stage, given->pSpecializationInfo);
    }
    return shaders;
}

// Validation has not yet spoken of the pointers in it, so as few as possible are followed.
void shaders_announce(const VkGraphicsPipelineCreateInfo *info)
{
    if (orders->in_course)
        seen->shaders = info ? read_shaders(info, false) : (Shaders){0};
}

Shaders shaders_of(const VkGraphicsPipelineCreateInfo *info)
{
    return pipeline_is_whole(info) ? read_shaders(info, true) : (Shaders){0};
}

const Hook shader_hooks[] = {
    HOOK(CreateShaderModule),
    HOOK(CreatePipelineLayout),
    {0},
};
