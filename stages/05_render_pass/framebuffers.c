#include "framebuffers.h"

Framebuffers framebuffers_create(VkDevice device, VkRenderPass render_pass,
                                 const Swapchain *swapchain)
{
    const Framebuffers framebuffers = {
        .count = swapchain->image_count,
        .handles = allocate(swapchain->image_count, sizeof(VkFramebuffer)),
    };
    for (uint32_t i = 0; i < framebuffers.count; i++) {
        const VkFramebufferCreateInfo info = {
            .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
            .renderPass = render_pass,
            .attachmentCount = 1,
            .pAttachments = &swapchain->views[i],
            .width = swapchain->extent.width,
            .height = swapchain->extent.height,
            .layers = 1,
        };
        VK_CHECK(vkCreateFramebuffer(device, &info, NULL, &framebuffers.handles[i]));
    }
    return framebuffers;
}

void framebuffers_destroy(VkDevice device, const Framebuffers *framebuffers)
{
    for (uint32_t i = 0; i < framebuffers->count; i++)
        vkDestroyFramebuffer(device, framebuffers->handles[i], NULL);
    free(framebuffers->handles);
}
