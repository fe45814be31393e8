#include "record.h"

#include "color.h"

void record_begin(VkCommandBuffer commands, VkRenderPass render_pass, VkFramebuffer framebuffer,
                  const Swapchain *swapchain)
{
    // Beginning also wipes what the buffer held before.
    const VkCommandBufferBeginInfo begin = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
    };
    VK_CHECK(vkBeginCommandBuffer(commands, &begin));

    const VkClearValue background = color_background(swapchain->format);
    const VkRenderPassBeginInfo pass = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = render_pass,
        .framebuffer = framebuffer,
        .renderArea.extent = swapchain->extent,
        .clearValueCount = 1,
        .pClearValues = &background,
    };
    vkCmdBeginRenderPass(commands, &pass, VK_SUBPASS_CONTENTS_INLINE);
}

void record_end(VkCommandBuffer commands)
{
    vkCmdEndRenderPass(commands);
    VK_CHECK(vkEndCommandBuffer(commands)); // where an error in any vkCmd call comes out
}
