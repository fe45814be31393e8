// Render passes, and the pipelines that are made for them.
#include "rules.h"

// The masks have a bit for each attachment.
typedef struct {
    VkRenderPass handle;
    uint32_t used, presented, discarded, cleared, stored;
    VkSampleCountFlagBits samples[MAX_ATTACHMENTS];
    Resolve resolve;
    bool has_incoming, incoming_covers_writes; // dependencies from VK_SUBPASS_EXTERNAL
} Pass;

static void *passes;

static uint32_t bit(uint32_t attachment)
{
    return attachment < MAX_ATTACHMENTS ? UINT32_C(1) << attachment : 0;
}

// In these layouts nothing but a pass can write to the image, and we see every pass.
bool is_attachment_layout(VkImageLayout layout)
{
    return layout == VK_IMAGE_LAYOUT_PRESENT_SRC_KHR ||
           layout == VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL ||
           layout == VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL;
}

bool store_discards(VkAttachmentStoreOp store, VkImageLayout layout)
{
    return store == VK_ATTACHMENT_STORE_OP_DONT_CARE && is_attachment_layout(layout);
}

bool pass_discards(VkRenderPass handle, uint32_t attachment)
{
    const Pass *pass = table_find(&passes, handle);
    return pass && (pass->discarded & pass->used & bit(attachment));
}

Resolve pass_resolve(VkRenderPass handle)
{
    const Pass *pass = table_find(&passes, handle);
    return pass ? pass->resolve : (Resolve){0};
}

static void note_attachment(Pass *pass, uint32_t index, VkImageLayout initial, VkImageLayout final,
                            VkAttachmentLoadOp load, VkAttachmentStoreOp store,
                            VkSampleCountFlagBits samples)
{
    if (index < MAX_ATTACHMENTS)
        pass->samples[index] = samples;
    if (samples > seen->most_samples)
        seen->most_samples = samples;
    pass->cleared |= load == VK_ATTACHMENT_LOAD_OP_CLEAR ? bit(index) : 0;
    pass->stored |= store == VK_ATTACHMENT_STORE_OP_STORE ? bit(index) : 0;
    pass->discarded |= store_discards(store, final) ? bit(index) : 0;
    if (final != VK_IMAGE_LAYOUT_PRESENT_SRC_KHR)
        return;
    pass->presented |= bit(index);
    note_transition(initial, 0);
    seen->pass_keeps_old_picture = initial != VK_IMAGE_LAYOUT_UNDEFINED;
}

static void note_color(Pass *pass, uint32_t color, uint32_t target)
{
    pass->used |= bit(color) | bit(target);
    if (!bit(color) || !(pass->presented & bit(target)))
        return;
    pass->resolve.samples = pass->samples[color];
    pass->resolve.source = color;
    pass->resolve.target = target;
    pass->resolve.clears = pass->cleared & bit(color);
    pass->resolve.stores = pass->stored & bit(color);
}

static void note_layout(VkImageLayout layout)
{
    seen->pass_draws_in_other_layout = layout != VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL &&
                                       layout != VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL;
}

static void note_incoming(Pass *pass, VkPipelineStageFlags2 source, VkAccessFlags2 source_access,
                          VkAccessFlags2 access)
{
    pass->resolve.waits_for_writes |= (source & COLOR_OUTPUT) && (source_access & COLOR_WRITES);
    note_dependency(source);
    pass->has_incoming = true;
    pass->incoming_covers_writes |= (access & COLOR_WRITES) != 0;
}

static void judge(const Pass *pass)
{
    seen->pass_ignores_image |= (pass->presented & ~pass->used) != 0;
    if (pass->presented & ~pass->used)
        found(FOUND_UNUSED_ATTACHMENT, COURSE_RULE,
              "made a render pass in which no subpass uses the attachment that is presented, so it "
              "is neither cleared nor drawn on. Is colorAttachmentCount set?");
    if (pass->presented && pass->has_incoming && !pass->incoming_covers_writes)
        found(FOUND_NO_DESTINATION_ACCESS, COURSE_RULE,
              "made an external dependency whose dstAccessMask lacks COLOR_ATTACHMENT_WRITE, so "
              "the clear may race the layout change");
    if ((pass->presented & pass->cleared) || pass->resolve.clears) // a resolve covers every pixel
        seen->pass_clears = true;
    if (pass->presented & pass->discarded)
        seen->pass_discards = true;
    if (pass->presented)
        seen->presenting_pass = true;
    notify_command();
}

// The two versions of these structures have the same members.
#define NOTE_ATTACHMENTS(pass, info)                                                               \
    for (uint32_t i = 0; i < (info)->attachmentCount; i++)                                         \
    note_attachment(pass, i, (info)->pAttachments[i].initialLayout,                                \
                    (info)->pAttachments[i].finalLayout, (info)->pAttachments[i].loadOp,           \
                    (info)->pAttachments[i].storeOp, (info)->pAttachments[i].samples)
#define NOTE_COLOR(pass, subpass, j)                                                               \
    note_color(pass, (subpass).pColorAttachments[j].attachment,                                    \
               (subpass).pResolveAttachments ? (subpass).pResolveAttachments[j].attachment         \
                                             : VK_ATTACHMENT_UNUSED)

static VkResult hook_CreateRenderPass(VkDevice device, const VkRenderPassCreateInfo *info,
                                      const VkAllocationCallbacks *allocator, VkRenderPass *out)
{
    const VkResult result = next.CreateRenderPass(device, info, allocator, out);
    if (result != VK_SUCCESS)
        return result;
    LOCKED();
    Pass *pass = table_add(&passes, *out, sizeof *pass);
    for (uint32_t i = 0; i < info->dependencyCount; i++) {
        const VkSubpassDependency *dependency = &info->pDependencies[i];
        if (dependency->srcSubpass == VK_SUBPASS_EXTERNAL)
            note_incoming(pass, dependency->srcStageMask, dependency->srcAccessMask,
                          dependency->dstAccessMask);
    }
    NOTE_ATTACHMENTS(pass, info);
    for (uint32_t i = 0; i < info->subpassCount; i++)
        for (uint32_t j = 0; j < info->pSubpasses[i].colorAttachmentCount; j++) {
            NOTE_COLOR(pass, info->pSubpasses[i], j);
            note_layout(info->pSubpasses[i].pColorAttachments[j].layout);
        }
    judge(pass);
    return result;
}

static VkResult hook_CreateRenderPass2(VkDevice device, const VkRenderPassCreateInfo2 *info,
                                       const VkAllocationCallbacks *allocator, VkRenderPass *out)
{
    const VkResult result = next.CreateRenderPass2(device, info, allocator, out);
    if (result != VK_SUCCESS)
        return result;
    LOCKED();
    Pass *pass = table_add(&passes, *out, sizeof *pass);
    for (uint32_t i = 0; i < info->dependencyCount; i++) {
        const VkSubpassDependency2 *dependency = &info->pDependencies[i];
        const VkMemoryBarrier2 *barrier =
            find_in_chain(dependency->pNext, VK_STRUCTURE_TYPE_MEMORY_BARRIER_2);
        if (dependency->srcSubpass == VK_SUBPASS_EXTERNAL)
            note_incoming(pass, barrier ? barrier->srcStageMask : dependency->srcStageMask,
                          barrier ? barrier->srcAccessMask : dependency->srcAccessMask,
                          barrier ? barrier->dstAccessMask : dependency->dstAccessMask);
    }
    NOTE_ATTACHMENTS(pass, info);
    for (uint32_t i = 0; i < info->subpassCount; i++)
        for (uint32_t j = 0; j < info->pSubpasses[i].colorAttachmentCount; j++) {
            NOTE_COLOR(pass, info->pSubpasses[i], j);
            note_layout(info->pSubpasses[i].pColorAttachments[j].layout);
        }
    judge(pass);
    return result;
}

static VkResult hook_CreateGraphicsPipelines(VkDevice device, VkPipelineCache cache, uint32_t count,
                                             const VkGraphicsPipelineCreateInfo *infos,
                                             const VkAllocationCallbacks *allocator,
                                             VkPipeline *out)
{
    shaders_announce(count == 1 ? infos : NULL);
    const VkResult result =
        next.CreateGraphicsPipelines(device, cache, count, infos, allocator, out);
    for (uint32_t i = 0; result == VK_SUCCESS && i < count; i++) {
        drawing_note_pipeline(out[i], &infos[i]);
        buffers_note_pipeline(out[i], &infos[i]);
        seen->pipelines++;
    }
    notify_command();
    return result;
}

const Hook pass_hooks[] = {
    HOOK(CreateRenderPass),
    HOOK(CreateRenderPass2),
    HOOK(CreateGraphicsPipelines),
    {0},
};
