// Keeps the swapchain EXCLUSIVE even when graphics and present are different families, and passes
// each image over with a release and an acquire barrier. All command buffers are recorded once per
// image, and are submitted again without a fence of their own.
#include "base.h"

typedef struct {
    Commands draw, take;
    VkSemaphore released;
} Recording;

static Recording *recordings;

static VkCommandBuffer begin_reusable(Commands *commands, Queue queue)
{
    *commands = commands_create(queue.family, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    // An image can be acquired again while its last commands are still pending.
    VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                     .flags = VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT};
    CHECK(vkBeginCommandBuffer(commands->buffer, &info));
    return commands->buffer;
}

// Nothing is ever passed back: the next frame discards the contents, and ownership goes with them.
static void record(Recording *recording, const Chain *chain, uint32_t index)
{
    const Use drawing = {VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                         VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
                         VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    // The present family may know no graphics stage.
    const Use arriving = {VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, drawing.layout};
    VkImage image = chain->images[index].image;

    VkCommandBuffer commands = begin_reusable(&recording->draw, app.work);
    draw_pyramid(commands, chain, index);
    if (app.hands_over)
        transfer_ownership(commands, image, drawing, presenting, app.work, app.present);
    else
        transition(commands, image, drawing, presenting);
    CHECK(vkEndCommandBuffer(commands));
    if (!app.hands_over)
        return;

    commands = begin_reusable(&recording->take, app.present);
    transfer_ownership(commands, image, arriving, presenting, app.work, app.present);
    CHECK(vkEndCommandBuffer(commands));
    recording->released = semaphore_create();
}

static void build(Chain *chain)
{
    chain_add_pass(chain, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL);
    recordings = allocate(chain->count, sizeof *recordings);
    for (uint32_t i = 0; i < chain->count; i++)
        record(&recordings[i], chain, i);
}

static void release(Chain *chain)
{
    for (uint32_t i = 0; i < chain->count; i++) {
        commands_destroy(recordings[i].draw);
        commands_destroy(recordings[i].take);
        vkDestroySemaphore(app.device, recordings[i].released, NULL);
    }
    free(recordings);
}

static void draw(Chain *chain)
{
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    Frame *frame = frame_next();
    uint32_t index;
    if (!chain_acquire(chain, frame->acquired, &index))
        return;
    const Recording *recording = &recordings[index];
    VkSemaphore drawn = chain->images[index].drawn;
    if (app.hands_over) {
        submit(app.work, recording->draw.buffer, frame->acquired, stage, recording->released,
               VK_NULL_HANDLE);
        // This fence covers the drawing too, by way of the semaphore.
        submit(app.present, recording->take.buffer, recording->released,
               VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, drawn, frame->done);
    } else {
        submit(app.work, recording->draw.buffer, frame->acquired, stage, drawn, frame->done);
    }
    chain_present(chain, index);
}

int main(void)
{
    Desktop desktop =
        desktop_open(&(Needs){.name = "handover", .validate = true, .exclusive = true});
    desktop_run(desktop, &(Style){build, draw, release});
    desktop_close(desktop);
    return 0;
}
