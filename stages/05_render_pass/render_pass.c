#include "render_pass.h"

static VkAttachmentDescription describe_attachment(VkFormat format)
{
    return (VkAttachmentDescription){
        .format = format,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
        .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .initialLayout = VK_IMAGE_LAYOUT_UNDEFINED, // the old picture may be thrown away
        .finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
    };
}

static VkSubpassDependency describe_dependency(void)
{
    // The pass begins by changing the image's layout, which is a write, and the display may still
    // be reading. A frame waits for its image at colour output; this holds the change until then.
    return (VkSubpassDependency){
        .srcSubpass = VK_SUBPASS_EXTERNAL,
        .dstSubpass = 0,
        .srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
        .dstAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
    };
}

VkRenderPass render_pass_create(VkDevice device, VkFormat format)
{
    const VkAttachmentDescription attachment = describe_attachment(format);
    const VkAttachmentReference color = {
        .attachment = 0,
        .layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
    };
    const VkSubpassDescription subpass = {
        .pipelineBindPoint = VK_PIPELINE_BIND_POINT_GRAPHICS,
        .colorAttachmentCount = 1,
        .pColorAttachments = &color,
    };
    const VkSubpassDependency dependency = describe_dependency();
    const VkRenderPassCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &attachment,
        .subpassCount = 1,
        .pSubpasses = &subpass,
        .dependencyCount = 1,
        .pDependencies = &dependency,
    };
    VkRenderPass render_pass;
    VK_CHECK(vkCreateRenderPass(device, &info, NULL, &render_pass));
    log_info("Render pass: one %s attachment, cleared, stored, then presented",
             format_name(format));
    return render_pass;
}

void render_pass_destroy(VkDevice device, VkRenderPass render_pass)
{
    vkDestroyRenderPass(device, render_pass, NULL);
}
