// The triangle, and the commands that draw it, recorded once for each image.
#include "own.h"

typedef struct {
    uint16_t order[4]; // First, as lavapipe 22.3 misreads indices at an offset in an indirect draw.
    VkDrawIndexedIndirectCommand draw;
    Corner corners[3];
} Mesh;

static const Mesh mesh = {.draw = {.indexCount = 3, .instanceCount = 1},
                          .order = {2, 1, 0},
                          .corners = {{{0, 0, 255, 255}, {-0.7f, -0.6f}},
                                      {{0, 255, 0, 255}, {0.75f, -0.3f}},
                                      {{255, 0, 0, 255}, {-0.1f, 0.8f}}}};

static uint32_t mappable_type(const Own *o, uint32_t allowed)
{
    VkPhysicalDeviceMemoryProperties have;
    vkGetPhysicalDeviceMemoryProperties(o->gpu, &have);
    VkFlags want = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    for (uint32_t i = 0; i < have.memoryTypeCount; i++)
        if (allowed >> i & 1 && (have.memoryTypes[i].propertyFlags & want) == want)
            return i;
    give_up("the GPU has no coherent memory for a vertex buffer");
}

void scene_open(Own *o)
{
    VkBufferCreateInfo buffer = {TYPE(BUFFER_CREATE_INFO), .size = sizeof mesh,
                                 .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
                                          VK_BUFFER_USAGE_INDEX_BUFFER_BIT |
                                          VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT};
    MUST(vkCreateBuffer, o->device, &buffer, NULL, &o->mesh);
    VkMemoryRequirements need;
    vkGetBufferMemoryRequirements(o->device, o->mesh, &need);
    VkMemoryAllocateInfo memory = {TYPE(MEMORY_ALLOCATE_INFO), .allocationSize = need.size,
                                   .memoryTypeIndex = mappable_type(o, need.memoryTypeBits)};
    MUST(vkAllocateMemory, o->device, &memory, NULL, &o->memory);
    MUST(vkBindBufferMemory, o->device, o->mesh, o->memory, 0);
    void *mapped;
    MUST(vkMapMemory, o->device, o->memory, 0, VK_WHOLE_SIZE, 0, &mapped);
    memcpy(mapped, &mesh, sizeof mesh);
    VkPushConstantRange range = {VK_SHADER_STAGE_FRAGMENT_BIT, 0, sizeof(VkBool32)};
    VkPipelineLayoutCreateInfo layout = {TYPE(PIPELINE_LAYOUT_CREATE_INFO),
                                         .pushConstantRangeCount = 1,
                                         .pPushConstantRanges = &range};
    MUST(vkCreatePipelineLayout, o->device, &layout, NULL, &o->layout);
}

void scene_close(Own *o)
{
    vkDestroyPipeline(o->device, o->pipeline, NULL);
    vkDestroyRenderPass(o->device, o->pass, NULL);
    vkDestroyPipelineLayout(o->device, o->layout, NULL);
    vkDestroyBuffer(o->device, o->mesh, NULL);
    vkFreeMemory(o->device, o->memory, NULL);
}

static void paint(const Own *o, const Canvas *c)
{
    VkCommandBuffer commands = c->commands[DRAW];
    VkBool32 raw = o->format != VK_FORMAT_B8G8R8A8_SRGB && o->format != VK_FORMAT_R8G8B8A8_SRGB &&
                   o->format != VK_FORMAT_A8B8G8R8_SRGB_PACK32;
    // The same grey, encoded and linear.
    float grey = raw ? 0.1f : 0.010023f;
    VkClearAttachment clear = {VK_IMAGE_ASPECT_COLOR_BIT, 0, {.color = {{grey, grey, grey, 1}}}};
    VkClearRect all = {.rect.extent = o->extent, .layerCount = 1};
    VkRenderPassBeginInfo begin = {TYPE(RENDER_PASS_BEGIN_INFO), .renderPass = o->pass,
                                   .framebuffer = c->framebuffer, .renderArea = all.rect};
    vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdClearAttachments(commands, 1, &clear, 1, &all);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, o->pipeline);
    vkCmdSetScissor(commands, 0, 1, &(VkRect2D){.extent = o->extent});
    vkCmdSetViewport(commands, 0, 1,
                     &(VkViewport){0, 0, (float)o->extent.width, (float)o->extent.height, 0, 1});
    vkCmdPushConstants(commands, o->layout, VK_SHADER_STAGE_FRAGMENT_BIT, 0, sizeof raw, &raw);
    vkCmdBindVertexBuffers(commands, 0, 1, &o->mesh, &(VkDeviceSize){offsetof(Mesh, corners)});
    vkCmdBindIndexBuffer(commands, o->mesh, offsetof(Mesh, order), VK_INDEX_TYPE_UINT16);
    vkCmdDrawIndexedIndirect(commands, o->mesh, offsetof(Mesh, draw), 1, 0);
    vkCmdEndRenderPass(commands);
}

static VkImageMemoryBarrier transition(const Canvas *c, VkImageLayout from, VkImageLayout to)
{
    return (VkImageMemoryBarrier){TYPE(IMAGE_MEMORY_BARRIER),
                                  .oldLayout = from,
                                  .newLayout = to,
                                  .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                  .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                  .image = c->image,
                                  .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
}

static void barrier(VkCommandBuffer commands, VkFlags after, VkFlags before, VkImageMemoryBarrier b)
{
    vkCmdPipelineBarrier(commands, after, before, 0, 0, NULL, 0, NULL, 1, &b);
}

void scene_record(const Own *o, const Canvas *c)
{
    // The host has waited for the acquire's fence, so the first barrier has nothing to wait for.
    // It discards the old picture, so ownership need not come back from the presenting family.
    VkImageMemoryBarrier in =
        transition(c, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL);
    VkImageMemoryBarrier out = transition(c, in.newLayout, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    in.dstAccessMask = out.srcAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT;
    if (o->hand_over) {
        out.srcQueueFamilyIndex = o->family[DRAW];
        out.dstQueueFamilyIndex = o->family[SHOW];
    }
    // An image can come round again before the fence of its last frame has been waited for.
    VkCommandBufferBeginInfo begin = {TYPE(COMMAND_BUFFER_BEGIN_INFO),
                                      .flags = VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT};
    VkFlags colour = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
            any = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    MUST(vkBeginCommandBuffer, c->commands[DRAW], &begin);
    barrier(c->commands[DRAW], VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, colour, in);
    paint(o, c);
    barrier(c->commands[DRAW], colour, any, out);
    MUST(vkEndCommandBuffer, c->commands[DRAW]);
    if (o->hand_over) {
        out.srcAccessMask = 0;
        MUST(vkBeginCommandBuffer, c->commands[SHOW], &begin);
        barrier(c->commands[SHOW], any, any, out);
        MUST(vkEndCommandBuffer, c->commands[SHOW]);
    }
}
