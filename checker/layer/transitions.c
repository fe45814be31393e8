// Whether the first layout change of a swapchain image waits for the acquire.
//
// Validation 1.3.239 can check this only in a trial mode, which also rejects correct programs. The
// rule here errs the other way: it is content if any candidate dependency in the program will do.
#include "layer.h"

bool ownership_transferred;
static bool transition_seen;
static VkPipelineStageFlags2 sources_seen;

// In the stage bits, every one from colour output upwards either includes it or comes after it.
static void note_dependency(VkPipelineStageFlags2 source)
{
    sources_seen |= source;
    if (source >= VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT)
        report->transition_waits = true;
}

// A wait holds back its own stages and later ones. These have no later one that draws, so only a
// barrier from them can pass the wait on.
static bool holds_no_drawing(VkPipelineStageFlags2 stages)
{
    const VkPipelineStageFlags2 aside =
        VK_PIPELINE_STAGE_TRANSFER_BIT | VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT;
    const VkPipelineStageFlags2 graphics = (VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT << 1) - 1;
    const VkPipelineStageFlags2 links = sources_seen & ~graphics;
    return !(stages & ~(aside | VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT)) && !(stages && links);
}

void judge_acquire_wait(VkPipelineStageFlags2 stages)
{
    if (!driver->judge_acquire_race || !transition_seen)
        return;
    if (holds_no_drawing(stages))
        fault("waits for the image at a stage (0x%llx) that holds no drawing back. Wait at colour "
              "output",
              (unsigned long long)stages);
    if (stages == VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT && !report->transition_waits)
        fault("waits for the image only at colour output, but nothing holds the image's first "
              "layout change back until that stage");
}

static bool is_fresh(VkImageLayout layout)
{
    return layout == VK_IMAGE_LAYOUT_UNDEFINED || layout == VK_IMAGE_LAYOUT_PRESENT_SRC_KHR;
}

static void note_attachment(VkImageLayout initial, VkImageLayout final, VkAttachmentLoadOp load)
{
    if (final != VK_IMAGE_LAYOUT_PRESENT_SRC_KHR)
        return;
    transition_seen |= is_fresh(initial);
    report->pass_clears |= load == VK_ATTACHMENT_LOAD_OP_CLEAR;
    report->presenting_pass = true;
    ring_bell();
}

static VkResult hook_CreateRenderPass(VkDevice device, const VkRenderPassCreateInfo *info,
                                      const VkAllocationCallbacks *allocator, VkRenderPass *out)
{
    if (out_of_memory("vkCreateRenderPass"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; i < info->dependencyCount; i++)
        if (info->pDependencies[i].srcSubpass == VK_SUBPASS_EXTERNAL)
            note_dependency(info->pDependencies[i].srcStageMask);
    for (uint32_t i = 0; i < info->attachmentCount; i++) {
        const VkAttachmentDescription *attachment = &info->pAttachments[i];
        note_attachment(attachment->initialLayout, attachment->finalLayout, attachment->loadOp);
    }
    return next.CreateRenderPass(device, info, allocator, out);
}

static VkResult hook_CreateRenderPass2(VkDevice device, const VkRenderPassCreateInfo2 *info,
                                       const VkAllocationCallbacks *allocator, VkRenderPass *out)
{
    if (out_of_memory("vkCreateRenderPass2"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; i < info->dependencyCount; i++) {
        const VkSubpassDependency2 *dependency = &info->pDependencies[i];
        const VkMemoryBarrier2 *barrier =
            find_in_chain(dependency->pNext, VK_STRUCTURE_TYPE_MEMORY_BARRIER_2);
        if (dependency->srcSubpass == VK_SUBPASS_EXTERNAL)
            note_dependency(barrier ? barrier->srcStageMask : dependency->srcStageMask);
    }
    for (uint32_t i = 0; i < info->attachmentCount; i++) {
        const VkAttachmentDescription2 *attachment = &info->pAttachments[i];
        note_attachment(attachment->initialLayout, attachment->finalLayout, attachment->loadOp);
    }
    return next.CreateRenderPass2(device, info, allocator, out);
}

static void note_barrier(VkImage image, VkImageLayout old, VkPipelineStageFlags2 source,
                         bool changes_family)
{
    LOCKED();
    if (!swapchain_image(image))
        return;
    ownership_transferred |= changes_family;
    if (is_fresh(old)) {
        transition_seen = true;
        note_dependency(source);
    }
}

static void hook_CmdPipelineBarrier(VkCommandBuffer commands, VkPipelineStageFlags source,
                                    VkPipelineStageFlags destination, VkDependencyFlags flags,
                                    uint32_t memory_count, const VkMemoryBarrier *memory,
                                    uint32_t buffer_count, const VkBufferMemoryBarrier *buffers,
                                    uint32_t image_count, const VkImageMemoryBarrier *images)
{
    if (image_count == 0) // a barrier on everything can be a link in the chain too
        note_dependency(source);
    for (uint32_t i = 0; i < image_count; i++)
        note_barrier(images[i].image, images[i].oldLayout, source,
                     images[i].srcQueueFamilyIndex != images[i].dstQueueFamilyIndex);
    next.CmdPipelineBarrier(commands, source, destination, flags, memory_count, memory,
                            buffer_count, buffers, image_count, images);
}

static void hook_CmdPipelineBarrier2(VkCommandBuffer commands, const VkDependencyInfo *info)
{
    for (uint32_t i = 0; i < info->memoryBarrierCount; i++)
        note_dependency(info->pMemoryBarriers[i].srcStageMask);
    const VkImageMemoryBarrier2 *images = info->pImageMemoryBarriers;
    for (uint32_t i = 0; i < info->imageMemoryBarrierCount; i++)
        note_barrier(images[i].image, images[i].oldLayout, images[i].srcStageMask,
                     images[i].srcQueueFamilyIndex != images[i].dstQueueFamilyIndex);
    next.CmdPipelineBarrier2(commands, info);
}

const Hook transition_hooks[] = {
    HOOK(CreateRenderPass),
    HOOK(CreateRenderPass2),
    HOOK(CmdPipelineBarrier),
    HOOK(CmdPipelineBarrier2),
    {0},
};
