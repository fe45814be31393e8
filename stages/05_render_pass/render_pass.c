#include "render_pass.h"

VkRenderPass render_pass_create(VkDevice device, VkFormat format)
{
    const VkAttachmentDescription attachment = {
        .format = format,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
        .initialLayout = VK_IMAGE_LAYOUT_UNDEFINED, // the old picture may be thrown away
        .finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
    };
    const VkAttachmentReference color = {
        .attachment = 0,
        .layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
    };
    const VkSubpassDescription subpass = {
        .pipelineBindPoint = VK_PIPELINE_BIND_POINT_GRAPHICS,
        .colorAttachmentCount = 1,
        .pColorAttachments = &color,
    };
    // The pass begins by changing the image's layout, which is a write, and the display may still
    // be reading. A frame waits for its image at colour output; this holds the change until then.
    const VkSubpassDependency dependency = {
        .srcSubpass = VK_SUBPASS_EXTERNAL,
        .dstSubpass = 0,
        .srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
        .dstAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
    };
    const VkRenderPassCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &attachment,
        .subpassCount = 1,
        .pSubpasses = &subpass,
        .dependencyCount = 1,
        .pDependencies = &dependency,
    };
    VkRenderPass pass;
    VK_CHECK(vkCreateRenderPass(device, &info, NULL, &pass));
    log_info("Render pass: one %s attachment, cleared, then stored", format_name(format));
    return pass;
}

VkFramebuffer *framebuffers_create(VkDevice device, VkRenderPass pass, const Swapchain *swapchain)
{
    VkFramebuffer *framebuffers = allocate(swapchain->image_count, sizeof *framebuffers);
    for (uint32_t i = 0; i < swapchain->image_count; i++) {
        const VkFramebufferCreateInfo info = {
            .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
            .renderPass = pass,
            .attachmentCount = 1,
            .pAttachments = &swapchain->views[i],
            .width = swapchain->extent.width,
            .height = swapchain->extent.height,
            .layers = 1,
        };
        VK_CHECK(vkCreateFramebuffer(device, &info, NULL, &framebuffers[i]));
    }
    return framebuffers;
}

void framebuffers_destroy(VkDevice device, VkFramebuffer *framebuffers, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        vkDestroyFramebuffer(device, framebuffers[i], NULL);
    free(framebuffers);
}
