// What each command buffer does to swapchain images. It takes effect when the buffer is submitted.
#include "rules.h"

#define MOST_TOUCHED 64 // more images than this in one buffer are not followed

typedef enum { CONTENTS_KEPT, CONTENTS_WRITTEN, CONTENTS_DISCARDED } Contents;

typedef struct {
    VkImage image;
    Contents contents;
    bool handed_over; // to another queue family
    VkRenderPass pass;
} Touch;

typedef struct {
    VkCommandBuffer handle;
    const char *failed_call;
    uint32_t count;
    Touch touches[MOST_TOUCHED];
} Commands;

static void *buffers;

static void note_touch(VkCommandBuffer handle, Touch touch)
{
    Commands *commands = table_find(&buffers, handle);
    if (!commands || !image_find(touch.image))
        return;
    Touch *at = commands->touches;
    while (at < commands->touches + commands->count && at->image != touch.image)
        at++;
    if (at == commands->touches + MOST_TOUCHED)
        return;
    commands->count += at == commands->touches + commands->count;
    at->image = touch.image;
    at->contents = touch.contents == CONTENTS_KEPT ? at->contents : touch.contents;
    at->pass = touch.contents == CONTENTS_KEPT ? at->pass : touch.pass;
    at->handed_over |= touch.handed_over;
}

static void judge_use(const Commands *commands)
{
    if (commands && commands->failed_call)
        found_with(failed_call_clue(commands->failed_call), FOUND_RESULT_IGNORED, BROKEN_RULE,
                   "went on as if %s had worked", commands->failed_call);
}

bool commands_touch_image(VkCommandBuffer handle)
{
    const Commands *commands = table_find(&buffers, handle);
    return commands && commands->count > 0;
}

void commands_submitted(VkCommandBuffer handle, uint32_t family)
{
    const Commands *commands = table_find(&buffers, handle);
    judge_use(commands);
    drawing_submitted(handle);
    hazards_submitted(handle);
    buffers_submitted(handle);
    for (uint32_t i = 0; commands && i < commands->count; i++) {
        const Touch *touch = &commands->touches[i];
        Image *image = image_find(touch->image);
        if (!image)
            continue;
        image->drawn = true;
        image->family = family;
        image->cpu_waits = sync_cpu_waits();
        image->handed_over |= touch->handed_over;
        if (touch->contents != CONTENTS_KEPT) {
            image->discarded = touch->contents == CONTENTS_DISCARDED;
            image->pass = touch->pass;
        }
    }
}

static VkResult hook_BeginCommandBuffer(VkCommandBuffer handle,
                                        const VkCommandBufferBeginInfo *info)
{
    const VkResult result = next.BeginCommandBuffer(handle, info);
    LOCKED();
    Commands *commands = table_add(&buffers, handle, sizeof *commands);
    commands->failed_call = result < 0 ? "vkBeginCommandBuffer" : NULL;
    hazards_begin(handle);
    buffers_begin(handle);
    return result;
}

static VkResult hook_EndCommandBuffer(VkCommandBuffer handle)
{
    const VkResult result = next.EndCommandBuffer(handle);
    LOCKED();
    Commands *commands = table_find(&buffers, handle);
    if (commands && result < 0)
        commands->failed_call = "vkEndCommandBuffer";
    return result;
}

static void hook_CmdExecuteCommands(VkCommandBuffer primary, uint32_t count,
                                    const VkCommandBuffer *secondaries)
{
    next.CmdExecuteCommands(primary, count, secondaries);
    seen->ran_secondaries = true;
    LOCKED();
    for (uint32_t i = 0; i < count; i++) {
        const Commands *secondary = table_find(&buffers, secondaries[i]);
        judge_use(secondary);
        drawing_note_secondary(primary, secondaries[i]);
        hazards_note_secondary(primary, secondaries[i]);
        buffers_note_secondary(primary, secondaries[i]);
        for (uint32_t j = 0; secondary && j < secondary->count; j++)
            note_touch(primary, secondary->touches[j]);
    }
}

// In any other layout, a copy or a shader may write to the image without our seeing it.
static void note_barrier(VkCommandBuffer commands, VkImage image, Dependency barrier,
                         bool changes_family)
{
    if (!image_find(image))
        return;
    const bool kept = is_attachment_layout(barrier.from) && is_attachment_layout(barrier.to);
    note_touch(commands,
               (Touch){image, kept ? CONTENTS_KEPT : CONTENTS_WRITTEN, changes_family, NULL});
    note_transition(barrier.from, barrier.source_stages);
    hazards_note_barrier(commands, image, barrier);
}

static void note_barriers(VkCommandBuffer commands, VkPipelineStageFlags source,
                          VkPipelineStageFlags destination, uint32_t memory_count,
                          const VkMemoryBarrier *memory, uint32_t count,
                          const VkImageMemoryBarrier *barriers)
{
    LOCKED();
    for (uint32_t i = 0; i < memory_count; i++)
        hazards_note_barrier(commands, VK_NULL_HANDLE,
                             (Dependency){source, destination, memory[i].srcAccessMask,
                                          memory[i].dstAccessMask, .is_old = true});
    bool all_ours = count > 0;
    for (const VkImageMemoryBarrier *at = barriers; at < barriers + count; at++) {
        all_ours &= image_find(at->image) != NULL;
        note_barrier(commands, at->image,
                     (Dependency){source, destination, at->srcAccessMask, at->dstAccessMask,
                                  at->oldLayout, at->newLayout, .is_old = true},
                     at->srcQueueFamilyIndex != at->dstQueueFamilyIndex);
    }
    if (!all_ours) // whatever else a barrier is on, it is a link in the chain of execution
        note_dependency(source);
}

static void note_memory_barrier(VkCommandBuffer commands, Dependency masks)
{
    buffers_note_barrier(commands, masks, VK_NULL_HANDLE, 0, 0);
}

// Whatever a barrier is on, its stages order the use of buffers too.
static void note_for_buffers(VkCommandBuffer commands, VkPipelineStageFlags source,
                             VkPipelineStageFlags destination, uint32_t memory_count,
                             const VkMemoryBarrier *memory, uint32_t count,
                             const VkBufferMemoryBarrier *barriers)
{
    LOCKED();
    note_memory_barrier(commands, (Dependency){source, destination, .is_old = true});
    for (const VkMemoryBarrier *at = memory; at < memory + memory_count; at++)
        note_memory_barrier(commands, (Dependency){source, destination, at->srcAccessMask,
                                                   at->dstAccessMask, .is_old = true});
    for (const VkBufferMemoryBarrier *at = barriers; at < barriers + count; at++)
        buffers_note_barrier(
            commands,
            (Dependency){source, destination, at->srcAccessMask, at->dstAccessMask, .is_old = true},
            at->buffer, at->offset, at->size);
}

static void note_for_buffers2(VkCommandBuffer commands, const VkDependencyInfo *info)
{
    for (uint32_t i = 0; i < info->memoryBarrierCount; i++) {
        const VkMemoryBarrier2 *at = &info->pMemoryBarriers[i];
        note_memory_barrier(commands,
                            (Dependency){at->srcStageMask, at->dstStageMask, at->srcAccessMask,
                                         at->dstAccessMask, .is_old = false});
    }
    for (uint32_t i = 0; i < info->bufferMemoryBarrierCount; i++) {
        const VkBufferMemoryBarrier2 *at = &info->pBufferMemoryBarriers[i];
        buffers_note_barrier(commands,
                             (Dependency){at->srcStageMask, at->dstStageMask, at->srcAccessMask,
                                          at->dstAccessMask, .is_old = false},
                             at->buffer, at->offset, at->size);
    }
    for (uint32_t i = 0; i < info->imageMemoryBarrierCount; i++) {
        const VkImageMemoryBarrier2 *at = &info->pImageMemoryBarriers[i];
        note_memory_barrier(commands,
                            (Dependency){at->srcStageMask, at->dstStageMask, .is_old = false});
    }
}

static void note_barriers2(VkCommandBuffer commands, const VkDependencyInfo *info)
{
    LOCKED();
    barriers_note(commands, info);
    note_for_buffers2(commands, info);
    for (uint32_t i = 0; i < info->memoryBarrierCount; i++) {
        const VkMemoryBarrier2 *at = &info->pMemoryBarriers[i];
        note_dependency(at->srcStageMask);
        hazards_note_barrier(commands, VK_NULL_HANDLE,
                             (Dependency){at->srcStageMask, at->dstStageMask, at->srcAccessMask,
                                          at->dstAccessMask, .is_old = false});
    }
    const VkImageMemoryBarrier2 *barriers = info->pImageMemoryBarriers;
    for (uint32_t i = 0; i < info->imageMemoryBarrierCount; i++) {
        const VkImageMemoryBarrier2 *at = &barriers[i];
        if (!image_find(at->image))
            note_dependency(at->srcStageMask);
        note_barrier(commands, at->image,
                     (Dependency){at->srcStageMask, at->dstStageMask, at->srcAccessMask,
                                  at->dstAccessMask, at->oldLayout, at->newLayout, .is_old = false},
                     at->srcQueueFamilyIndex != at->dstQueueFamilyIndex);
    }
}

static void hook_CmdPipelineBarrier(VkCommandBuffer commands, VkPipelineStageFlags source,
                                    VkPipelineStageFlags destination, VkDependencyFlags flags,
                                    uint32_t memory_count, const VkMemoryBarrier *memory,
                                    uint32_t buffer_count, const VkBufferMemoryBarrier *buffer,
                                    uint32_t image_count, const VkImageMemoryBarrier *images)
{
    next.CmdPipelineBarrier(commands, source, destination, flags, memory_count, memory,
                            buffer_count, buffer, image_count, images);
    note_barriers(commands, source, destination, memory_count, memory, image_count, images);
    note_for_buffers(commands, source, destination, memory_count, memory, buffer_count, buffer);
}

static void hook_CmdWaitEvents(VkCommandBuffer commands, uint32_t count, const VkEvent *events,
                               VkPipelineStageFlags source, VkPipelineStageFlags destination,
                               uint32_t memory_count, const VkMemoryBarrier *memory,
                               uint32_t buffer_count, const VkBufferMemoryBarrier *buffer,
                               uint32_t image_count, const VkImageMemoryBarrier *images)
{
    next.CmdWaitEvents(commands, count, events, source, destination, memory_count, memory,
                       buffer_count, buffer, image_count, images);
    note_barriers(commands, source, destination, memory_count, memory, image_count, images);
    note_for_buffers(commands, source, destination, memory_count, memory, buffer_count, buffer);
}

static void hook_CmdPipelineBarrier2(VkCommandBuffer commands, const VkDependencyInfo *info)
{
    next.CmdPipelineBarrier2(commands, info);
    note_barriers2(commands, info);
}

static void hook_CmdWaitEvents2(VkCommandBuffer commands, uint32_t count, const VkEvent *events,
                                const VkDependencyInfo *infos)
{
    next.CmdWaitEvents2(commands, count, events, infos);
    for (uint32_t i = 0; i < count; i++)
        note_barriers2(commands, &infos[i]);
}

static void note_drawing(VkCommandBuffer commands, VkImage image, VkRenderPass pass, bool discards)
{
    note_touch(commands,
               (Touch){image, discards ? CONTENTS_DISCARDED : CONTENTS_WRITTEN, false, pass});
}

// A render pass's dependencies are not read, so each of its ends is taken for a full barrier.
void note_pass_edge(VkCommandBuffer commands)
{
    note_memory_barrier(commands,
                        (Dependency){VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                     VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_ACCESS_MEMORY_WRITE_BIT,
                                     VK_ACCESS_MEMORY_READ_BIT, .is_old = true});
}

static void note_pass(VkCommandBuffer commands, const VkRenderPassBeginInfo *info)
{
    LOCKED();
    note_pass_edge(commands);
    const VkRenderPassAttachmentBeginInfo *views =
        find_in_chain(info->pNext, VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO);
    for (uint32_t i = 0; i < MAX_ATTACHMENTS; i++) {
        VkImage image = views && i < views->attachmentCount
                            ? image_of_view(views->pAttachments[i])
                            : image_of_attachment(info->framebuffer, i);
        if (image)
            note_drawing(commands, image, info->renderPass, pass_discards(info->renderPass, i));
    }
}

static void hook_CmdBeginRenderPass(VkCommandBuffer commands, const VkRenderPassBeginInfo *info,
                                    VkSubpassContents contents)
{
    next.CmdBeginRenderPass(commands, info, contents);
    seen->began_for_secondaries |= contents != VK_SUBPASS_CONTENTS_INLINE;
    note_pass(commands, info);
}

static void hook_CmdBeginRenderPass2(VkCommandBuffer commands, const VkRenderPassBeginInfo *info,
                                     const VkSubpassBeginInfo *subpass)
{
    next.CmdBeginRenderPass2(commands, info, subpass);
    note_pass(commands, info);
}

static void hook_CmdBeginRendering(VkCommandBuffer commands, const VkRenderingInfo *info)
{
    next.CmdBeginRendering(commands, info);
    LOCKED();
    hazards_note_pass(commands, info);
    for (uint32_t i = 0; i < info->colorAttachmentCount; i++) {
        const VkRenderingAttachmentInfo *color = &info->pColorAttachments[i];
        barriers_note_rendering(commands, color);
        note_drawing(commands, image_of_view(color->imageView), VK_NULL_HANDLE,
                     store_discards(color->storeOp, color->imageLayout));
        if (color->resolveMode != VK_RESOLVE_MODE_NONE) // a resolve is always stored
            note_drawing(commands, image_of_view(color->resolveImageView), VK_NULL_HANDLE, false);
    }
}

static void hook_CmdPushConstants(VkCommandBuffer commands, VkPipelineLayout layout,
                                  VkShaderStageFlags stages, uint32_t offset, uint32_t size,
                                  const void *values)
{
    next.CmdPushConstants(commands, layout, stages, offset, size, values);
    if (!orders->in_course || !values || offset > MAX_PUSHED || size > MAX_PUSHED - offset)
        return;
    LOCKED();
    Drawing *drawing = drawing_of(commands);
    if (drawing->draws > 0)
        return;
    drawing->pushed.call = this_call.stack;
    memcpy(drawing->pushed.bytes + offset, values, size);
    memset(drawing->pushed.is_set + offset, true, size);
}

const Hook command_hooks[] = {
    HOOK(BeginCommandBuffer), HOOK(EndCommandBuffer),    HOOK(CmdExecuteCommands),
    HOOK(CmdPipelineBarrier), HOOK(CmdPipelineBarrier2), HOOK(CmdWaitEvents),
    HOOK(CmdWaitEvents2),     HOOK(CmdBeginRenderPass),  HOOK(CmdBeginRenderPass2),
    HOOK(CmdBeginRendering),  HOOK(CmdPushConstants),    {0},
};
