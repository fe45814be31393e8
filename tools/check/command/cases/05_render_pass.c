// Chapter 05: the render pass and its framebuffers.
#include "cases.h"

static void expect_stored(Run *run)
{
    point_failures_at(run, "vkCreateRenderPass", "VkAttachmentDescription.storeOp", NULL);
    EXPECT(run, run->simulated->frames > 0 || !run->seen->pass_discards,
           "made a render pass that does not store the attachment that is presented: storeOp is "
           "DONT_CARE");
}

static void step_render_pass(Run *run)
{
    STEP(run, run->seen->presenting_pass, "vkCreateRenderPass",
         "create a render pass that leaves its image ready to present");
    point_failures_at(run, "vkCreateRenderPass", "VkAttachmentDescription.loadOp", NULL);
    EXPECT(run, run->seen->pass_clears, "made a render pass that does not clear its attachment");
    expect_stored(run);
    point_failures_at(run, "vkCreateRenderPass", "VkAttachmentDescription.initialLayout", NULL);
    EXPECT(run, !run->seen->pass_keeps_old_picture,
           "made a render pass whose initialLayout is not UNDEFINED, which a new image is in");
    point_failures_at(run, "vkCreateRenderPass", "VkAttachmentReference.layout", NULL);
    EXPECT(run, !run->seen->pass_draws_in_other_layout,
           "made a subpass that draws in another layout than COLOR_ATTACHMENT_OPTIMAL");
}

static void step_framebuffers(Run *run)
{
    STEP(run,
         run->simulated->images > 0 && run->seen->images_with_framebuffer >= run->simulated->images,
         "vkCreateFramebuffer", "create a framebuffer, of the swapchain's size, for each image");
}

// Once there are frames, the rules judge these two by what is submitted.
static void script_dependency(Run *run)
{
    script_plain(run);
    point_failures_at(run, "vkCreateRenderPass", NULL, NULL);
    EXPECT(run, run->simulated->frames > 0 || run->seen->transition_waits,
           "made no render pass with an external dependency whose source stage is colour output");
}

static void script_tiled_gpu(Run *run)
{
    await_set_up(run);
    expect_stored(run);
}

// clang-format off
const Case render_pass_cases[] = {
    {.name = "render-pass", .from = 5, .until = 5, .audience = COURSE_STEP, .script = step_render_pass,
     .where = EVERYWHERE,
     .does = ORDINARY,
     .should = "Create a render pass that clears its attachment, stores it, and ends in PRESENT_SRC_KHR."},
    {.name = "framebuffers", .from = 5, .until = 5, .audience = COURSE_STEP, .script = step_framebuffers,
     .where = EVERYWHERE,
     .does = ORDINARY,
     .should = "Create a framebuffer for each image view."},
    {.name = "acquire-race", .from = 5, .script = script_dependency,
     .kinds = KIND(FOUND_ACQUIRE_RACE),
     .where = "Rare flicker on drivers that hand out an image while it is still on the screen.",
     .does = "The display may read an image until the acquire semaphore is signalled.",
     .should = "Wait for the acquire at colour output. Add a dependency from VK_SUBPASS_EXTERNAL, "
               "or a barrier, whose source is that same stage."},
    {.name = "subpass", .from = 5, .audience = COURSE_ONLY, .script = await_set_up,
     .kinds = KIND(FOUND_UNUSED_ATTACHMENT) | KIND(FOUND_NO_DESTINATION_ACCESS),
     .where = "Everywhere, but only once there is something to draw.",
     .does = "It reads the render pass.",
     .should = "Name the attachment in the subpass, and give the dependency a dstAccessMask of "
               "COLOR_ATTACHMENT_WRITE."},
    {.name = "tiled-gpu", .from = 5, .script = script_tiled_gpu,
     .kinds = KIND(FOUND_NOT_STORED),
     .where = "Phones and Apple's GPUs, which show rubbish where a desktop looks right.",
     .does = "It draws in tiles, and writes back only the attachments that are stored.",
     .should = "Give the attachment that is presented a storeOp of STORE."},
    {0},
};
// clang-format on
