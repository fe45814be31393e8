// What the styles show: a pyramid made of clears, or a triangle made by a pipeline.
#include "base.h"

#include <math.h>

static const uint32_t vertex_words[] = {
#include "style_triangle.vert.inc"
};
static const uint32_t fragment_words[] = {
#include "style_triangle.frag.inc"
};

bool is_srgb(VkFormat format)
{
    return format == VK_FORMAT_B8G8R8A8_SRGB || format == VK_FORMAT_R8G8B8A8_SRGB ||
           format == VK_FORMAT_A8B8G8R8_SRGB_PACK32 || format == VK_FORMAT_B8G8R8_SRGB ||
           format == VK_FORMAT_R8G8B8_SRGB;
}

static float encode(float light)
{
    return light < 0.0031308F ? 12.92F * light : 1.055F * powf(light, 1 / 2.4F) - 0.055F;
}

VkClearColorValue shown(VkFormat format, float red, float green, float blue)
{
    if (is_srgb(format))
        return (VkClearColorValue){{red, green, blue, 1}};
    return (VkClearColorValue){{encode(red), encode(green), encode(blue), 1}};
}

VkClearColorValue background(VkFormat format)
{
    return shown(format, 0.02F, 0.08F, 0.2F);
}

void begin_pass(VkCommandBuffer commands, const Chain *chain, uint32_t index,
                VkSubpassContents contents)
{
    VkClearValue clear = {.color = background(chain->format)};
    VkRenderPassBeginInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = chain->pass,
        .framebuffer = chain->images[index].framebuffer,
        .renderArea.extent = chain->extent,
        .clearValueCount = 1,
        .pClearValues = &clear,
    };
    vkCmdBeginRenderPass(commands, &info, contents);
}

void draw_steps(VkCommandBuffer commands, const Chain *chain, uint32_t first, uint32_t end)
{
    uint32_t half = chain->extent.width / (2 * STEPS + 4);
    uint32_t height = chain->extent.height / (STEPS + 2);
    // An empty rectangle may not be cleared.
    if (!half || !height)
        return;
    for (uint32_t row = first; row < end; row++) {
        float depth = (float)row / STEPS;
        VkClearAttachment paint = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
                                   .clearValue.color = shown(chain->format, 0.9F - 0.7F * depth,
                                                             0.1F + 0.6F * depth, 0.1F)};
        VkClearRect area = {
            .rect.offset = {(int32_t)(chain->extent.width / 2 - half * (row + 1)),
                            (int32_t)(height * (row + 1))},
            .rect.extent = {2 * half * (row + 1), height},
            .layerCount = 1,
        };
        vkCmdClearAttachments(commands, 1, &paint, 1, &area);
    }
}

void draw_pyramid(VkCommandBuffer commands, const Chain *chain, uint32_t index)
{
    begin_pass(commands, chain, index, VK_SUBPASS_CONTENTS_INLINE);
    draw_steps(commands, chain, 0, STEPS);
    vkCmdEndRenderPass(commands);
}

VkShaderModule shader_create(const uint32_t *words, size_t size)
{
    VkShaderModuleCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = size, .pCode = words};
    VkShaderModule module;
    CHECK(vkCreateShaderModule(app.device, &info, NULL, &module));
    return module;
}

Pipeline triangle_create(const Chain *chain, VkRenderPass pass, VkSampleCountFlagBits samples)
{
    Pipeline pipeline;
    VkPipelineLayoutCreateInfo layout = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO};
    CHECK(vkCreatePipelineLayout(app.device, &layout, NULL, &pipeline.layout));

    VkBool32 encodes = !is_srgb(chain->format);
    VkSpecializationMapEntry entry = {.size = sizeof encodes};
    VkSpecializationInfo constants = {1, &entry, sizeof encodes, &encodes};
    VkPipelineShaderStageCreateInfo stages[] = {
        {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
         .stage = VK_SHADER_STAGE_VERTEX_BIT,
         .module = shader_create(vertex_words, sizeof vertex_words),
         .pName = "main"},
        {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
         .stage = VK_SHADER_STAGE_FRAGMENT_BIT,
         .module = shader_create(fragment_words, sizeof fragment_words),
         .pName = "main",
         .pSpecializationInfo = &constants},
    };
    VkPipelineVertexInputStateCreateInfo input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
    VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    VkViewport viewport = {0, 0, (float)chain->extent.width, (float)chain->extent.height, 0, 1};
    VkRect2D scissor = {.extent = chain->extent};
    VkPipelineViewportStateCreateInfo view = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .pViewports = &viewport,
        .scissorCount = 1,
        .pScissors = &scissor};
    VkPipelineRasterizationStateCreateInfo raster = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    VkPipelineMultisampleStateCreateInfo multisample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = samples};
    VkPipelineDepthStencilStateCreateInfo depth = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .depthTestEnable = VK_TRUE,
        .depthWriteEnable = VK_TRUE,
        .depthCompareOp = VK_COMPARE_OP_LESS};
    VkPipelineColorBlendAttachmentState write_all = {
        .colorWriteMask = VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT |
                          VK_COLOR_COMPONENT_B_BIT | VK_COLOR_COMPONENT_A_BIT};
    VkPipelineColorBlendStateCreateInfo blend = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &write_all};
    VkPipelineRenderingCreateInfo rendering = {.sType =
                                                   VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                               .colorAttachmentCount = 1,
                                               .pColorAttachmentFormats = &chain->format};
    VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext = pass ? NULL : &rendering,
        .stageCount = COUNT(stages),
        .pStages = stages,
        .pVertexInputState = &input,
        .pInputAssemblyState = &assembly,
        .pViewportState = &view,
        .pRasterizationState = &raster,
        .pMultisampleState = &multisample,
        .pDepthStencilState = &depth,
        .pColorBlendState = &blend,
        .layout = pipeline.layout,
        .renderPass = pass,
    };
    CHECK(vkCreateGraphicsPipelines(app.device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline.handle));
    for (uint32_t i = 0; i < COUNT(stages); i++)
        vkDestroyShaderModule(app.device, stages[i].module, NULL);
    return pipeline;
}

void pipeline_destroy(Pipeline pipeline)
{
    vkDestroyPipeline(app.device, pipeline.handle, NULL);
    vkDestroyPipelineLayout(app.device, pipeline.layout, NULL);
}
