#include "pipeline.h"

#include "color.h"
#include "fixed_function.h"
#include "transform.h"

// The build writes each shader's SPIR-V out as a list of 32-bit numbers.
static const uint32_t vertex_code[] = {
#include "transform.vert.inc"
};
static const uint32_t fragment_code[] = {
#include "triangle.frag.inc"
};

// The caller destroys the stage's module.
static VkPipelineShaderStageCreateInfo create_stage(VkDevice device, VkShaderStageFlagBits stage,
                                                    const uint32_t *code, size_t bytes)
{
    const VkShaderModuleCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
        .codeSize = bytes,
        .pCode = code,
    };
    VkShaderModule module;
    VK_CHECK(vkCreateShaderModule(device, &info, NULL, &module));
    return (VkPipelineShaderStageCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = stage,
        .module = module,
        .pName = "main",
    };
}

static VkPipelineLayout create_layout(VkDevice device)
{
    // The layout lists the data that the program passes to its shaders.
    const VkPushConstantRange range = transform_range();
    const VkPipelineLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .pushConstantRangeCount = 1,
        .pPushConstantRanges = &range,
    };
    VkPipelineLayout layout;
    VK_CHECK(vkCreatePipelineLayout(device, &info, NULL, &layout));
    return layout;
}

Pipeline pipeline_create(VkDevice device, VkFormat format)
{
    VkPipelineShaderStageCreateInfo stages[] = {
        create_stage(device, VK_SHADER_STAGE_VERTEX_BIT, vertex_code, sizeof vertex_code),
        create_stage(device, VK_SHADER_STAGE_FRAGMENT_BIT, fragment_code, sizeof fragment_code),
    };

    // Fills in the fragment shader's constant 0, encode_srgb.
    const VkBool32 encode = color_needs_encoding(format);
    const VkSpecializationMapEntry entry = {.constantID = 0, .size = sizeof encode};
    const VkSpecializationInfo constants = {
        .mapEntryCount = 1,
        .pMapEntries = &entry,
        .dataSize = sizeof encode,
        .pData = &encode,
    };
    stages[1].pSpecializationInfo = &constants;

    // The format is all that the pipeline ever needed from the render pass.
    const VkPipelineRenderingCreateInfo rendering = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
        .colorAttachmentCount = 1,
        .pColorAttachmentFormats = &format,
    };

    Pipeline pipeline = {.layout = create_layout(device)};
    VkGraphicsPipelineCreateInfo info = fixed_function_settings();
    info.stageCount = COUNT_OF(stages);
    info.pStages = stages;
    info.layout = pipeline.layout;
    info.pNext = &rendering;
    VK_CHECK(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline.handle));

    // The pipeline has compiled what it needs from the modules.
    for (uint32_t i = 0; i < COUNT_OF(stages); i++)
        vkDestroyShaderModule(device, stages[i].module, NULL);
    return pipeline;
}

void pipeline_destroy(VkDevice device, const Pipeline *pipeline)
{
    vkDestroyPipeline(device, pipeline->handle, NULL);
    vkDestroyPipelineLayout(device, pipeline->layout, NULL);
}

void pipeline_draw(VkCommandBuffer commands, const Pipeline *pipeline, VkExtent2D extent)
{
    // The viewport stretches clip space over the image. The scissor cuts off what lies outside it.
    const VkViewport viewport = {
        .width = (float)extent.width,
        .height = (float)extent.height,
        .maxDepth = 1.0f,
    };
    const VkRect2D scissor = {.extent = extent};
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline->handle);
    vkCmdSetViewport(commands, 0, 1, &viewport);
    vkCmdSetScissor(commands, 0, 1, &scissor);
    vkCmdDraw(commands, 3, 1, 0, 0); // three vertices, once
}
