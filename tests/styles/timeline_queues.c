// Submits every frame back to front, and uses no fence. The draw goes first, waiting for a timeline
// value that an upload on a second queue signals. That upload goes next, waiting for the host. Only
// then does the host write the draw's arguments and call vkSignalSemaphore.
#include "base.h"

typedef struct {
    Commands draw, upload;
    Buffer staging, arguments;
    VkSemaphore acquired;
} Slot;

static Slot slots[FRAMES_IN_FLIGHT];
// Each reaches a frame's number when that step of the frame is over.
static VkSemaphore written, uploaded, finished;
static uint64_t frame;
static Pipeline triangle;

static void build(Chain *chain)
{
    chain_add_present_pass(chain);
    triangle = triangle_create(chain, chain->pass, VK_SAMPLE_COUNT_1_BIT);
}

static void release(Chain *chain)
{
    (void)chain;
    pipeline_destroy(triangle);
}

static void submit_upload(const Slot *slot)
{
    VkCommandBuffer commands = commands_begin(slot->upload);
    // A submit makes only earlier host writes visible, and this one comes later.
    VkMemoryBarrier barrier = {.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                               .srcAccessMask = VK_ACCESS_HOST_WRITE_BIT,
                               .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_HOST_BIT | VK_PIPELINE_STAGE_TRANSFER_BIT,
                         VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 1, &barrier, 0, NULL, 0, NULL);
    VkBufferCopy all = {.size = sizeof(VkDrawIndirectCommand)};
    vkCmdCopyBuffer(commands, slot->staging.handle, slot->arguments.handle, 1, &all);
    CHECK(vkEndCommandBuffer(commands));
    Point wait = {written, frame, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT};
    Point signal = {uploaded, frame, 0};
    submit_points(app.side, commands, &wait, 1, &signal, 1);
}

static void submit_draw(const Slot *slot, const Chain *chain, uint32_t index)
{
    VkCommandBuffer commands = commands_begin(slot->draw);
    begin_pass(commands, chain, index, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, triangle.handle);
    vkCmdDrawIndirect(commands, slot->arguments.handle, 0, 1, 0);
    vkCmdEndRenderPass(commands);
    CHECK(vkEndCommandBuffer(commands));
    Point waits[] = {{slot->acquired, 0, VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT},
                     {uploaded, frame, VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT}};
    Point signals[] = {{chain->images[index].drawn, 0, 0}, {finished, frame, 0}};
    submit_points(app.work, commands, waits, COUNT(waits), signals, COUNT(signals));
}

static void draw(Chain *chain)
{
    if (frame >= FRAMES_IN_FLIGHT)
        timeline_wait(finished, frame + 1 - FRAMES_IN_FLIGHT);
    const Slot *slot = &slots[frame % FRAMES_IN_FLIGHT];
    uint32_t index;
    if (!chain_acquire(chain, slot->acquired, &index))
        return;
    frame++;
    if (app.side.handle != app.work.handle) {
        submit_draw(slot, chain, index);
        submit_upload(slot);
    } else {
        // On one queue the waiting draw could hold up the upload behind it for ever.
        submit_upload(slot);
        submit_draw(slot, chain, index);
    }
    *(VkDrawIndirectCommand *)slot->staging.mapped =
        (VkDrawIndirectCommand){.vertexCount = 3, .instanceCount = 1};
    // This cannot come after the present, whose semaphore may depend on no signal still to be made.
    timeline_signal(written, frame);
    chain_present(chain, index);
}

int main(void)
{
    VkPhysicalDeviceVulkan12Features features = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
        .timelineSemaphore = VK_TRUE};
    Desktop desktop = desktop_open(&(Needs){.name = "timeline_queues",
                                            .version = VK_API_VERSION_1_2,
                                            .features = &features,
                                            .side_queue = SIDE_ANY});
    written = timeline_create();
    uploaded = timeline_create();
    finished = timeline_create();
    const VkDeviceSize size = sizeof(VkDrawIndirectCommand);
    for (uint32_t i = 0; i < FRAMES_IN_FLIGHT; i++)
        slots[i] = (Slot){
            .draw = commands_create(app.work.family, VK_COMMAND_BUFFER_LEVEL_PRIMARY),
            .upload = commands_create(app.side.family, VK_COMMAND_BUFFER_LEVEL_PRIMARY),
            .staging = buffer_create(size, VK_BUFFER_USAGE_TRANSFER_SRC_BIT),
            .arguments = buffer_create(size, VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                                                 VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT),
            .acquired = semaphore_create(),
        };

    desktop_run(desktop, &(Style){build, draw, release});

    for (uint32_t i = 0; i < FRAMES_IN_FLIGHT; i++) {
        commands_destroy(slots[i].draw);
        commands_destroy(slots[i].upload);
        buffer_destroy(slots[i].staging);
        buffer_destroy(slots[i].arguments);
        vkDestroySemaphore(app.device, slots[i].acquired, NULL);
    }
    vkDestroySemaphore(app.device, written, NULL);
    vkDestroySemaphore(app.device, uploaded, NULL);
    vkDestroySemaphore(app.device, finished, NULL);
    desktop_close(desktop);
    return 0;
}
