// Whether the first layout change of a swapchain image waits for the acquire.
//
// Validation 1.3.239 can check this only in a trial mode, which also rejects correct programs. The
// rule here errs the other way: it is content if any candidate dependency in the program will do.
#include "rules.h"

static bool transition_seen;
static Stack transition; // the latest call that asks for one
static VkPipelineStageFlags2 sources_seen;

void note_dependency(VkPipelineStageFlags2 source)
{
    const VkPipelineStageFlags2 after_color_output =
        VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT | VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT |
        VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT | VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    LOCKED();
    sources_seen |= source;
    if (source & after_color_output)
        seen->transition_waits = true;
}

void note_transition(VkImageLayout from, VkPipelineStageFlags2 source)
{
    LOCKED();
    if (from != VK_IMAGE_LAYOUT_UNDEFINED && from != VK_IMAGE_LAYOUT_PRESENT_SRC_KHR)
        return;
    transition_seen = true;
    transition = this_call.stack; // empty in a call that has no guard
    note_dependency(source);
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
    seen->waits_at_other_stage |=
        !(stages & (VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT |
                    VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT | VK_PIPELINE_STAGE_ALL_COMMANDS_BIT));
    if (!transition_seen)
        return;
    if (holds_no_drawing(stages))
        found_with(
            (Clue){.field = "VkSubmitInfo.pWaitDstStageMask"}, FOUND_ACQUIRE_RACE, BROKEN_RULE,
            "waits for the image at a stage (0x%llx) that holds no drawing back. Wait at colour "
            "output",
            (unsigned long long)stages);
    if (stages == VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT && !seen->transition_waits)
        found_with((Clue){.other = &transition,
                          .role = "the layout change is asked for here",
                          .other_first = true},
                   FOUND_ACQUIRE_RACE, BROKEN_RULE,
                   "waits for the image only at colour output, but nothing holds the image's first "
                   "layout change back until that stage");
}
