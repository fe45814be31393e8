// Has no render pass and no image view. It composes a small canvas off-screen and stretches that
// over the swapchain image, waiting for the acquire at the transfer stage. Its sprite is uploaded
// on a transfer-only family where there is one.
#include "base.h"

enum { SPRITE = 16, CANVAS = 24 };

static const VkImageUsageFlags both_ways =
    VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
static const VkImageSubresourceLayers layer = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
static const Use discarded = {VK_PIPELINE_STAGE_TRANSFER_BIT, 0, VK_IMAGE_LAYOUT_UNDEFINED};
static const Use writing = {VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_WRITE_BIT,
                            VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL};
static const Use reading = {VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_READ_BIT,
                            VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL};

static Image sprite, canvas;

static bool can_blit_to(VkFormat format)
{
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(app.gpu, format, &properties);
    return properties.optimalTilingFeatures & VK_FORMAT_FEATURE_BLIT_DST_BIT;
}

static void paint_sprite(uint8_t *texel)
{
    for (int y = 0; y < SPRITE; y++)
        for (int x = 0; x < SPRITE; x++) {
            *texel++ = (uint8_t)(x * 255 / SPRITE);
            *texel++ = (uint8_t)(y * 255 / SPRITE);
            *texel++ = (x + y) % 2 ? 60 : 180;
            *texel++ = 255;
        }
}

static void upload_sprite(void)
{
    VkImageCreateInfo info =
        image_info(VK_FORMAT_R8G8B8A8_UNORM, (VkExtent2D){SPRITE, SPRITE}, both_ways);
    sprite = image_create(&info);
    Buffer staging =
        buffer_create(sizeof(uint32_t[SPRITE][SPRITE]), VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
    paint_sprite(staging.mapped);
    Commands give = commands_create(app.side.family, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    Commands take = commands_create(app.work.family, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    VkSemaphore given = semaphore_create();

    transition(commands_begin(give), sprite.handle, discarded, writing);
    // A whole image suits any transfer granularity.
    VkBufferImageCopy all = {.imageSubresource = layer, .imageExtent = info.extent};
    vkCmdCopyBufferToImage(give.buffer, staging.handle, sprite.handle, writing.layout, 1, &all);
    // Within one family this is a plain transition, and must not be made twice.
    transfer_ownership(give.buffer, sprite.handle, writing, reading, app.side, app.work);
    commands_begin(take);
    if (app.side.family != app.work.family)
        transfer_ownership(take.buffer, sprite.handle, writing, reading, app.side, app.work);
    CHECK(vkEndCommandBuffer(give.buffer));
    CHECK(vkEndCommandBuffer(take.buffer));
    submit(app.side, give.buffer, VK_NULL_HANDLE, 0, given, VK_NULL_HANDLE);
    submit(app.work, take.buffer, given, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_NULL_HANDLE,
           VK_NULL_HANDLE);
    // The side queue needs no wait of its own, as this one has waited for it.
    CHECK(vkQueueWaitIdle(app.work.handle));

    vkDestroySemaphore(app.device, given, NULL);
    commands_destroy(give);
    commands_destroy(take);
    buffer_destroy(staging);
}

static void build(Chain *chain)
{
    // A blit decodes and encodes by format, so the bytes survive only if both ends are of a kind.
    VkFormat format = is_srgb(chain->format) ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM;
    VkImageCreateInfo info = image_info(format, (VkExtent2D){CANVAS, CANVAS}, both_ways);
    canvas = image_create(&info);
}

static void release(Chain *chain)
{
    (void)chain;
    image_destroy(canvas);
}

static void compose(VkCommandBuffer commands, VkClearColorValue colour)
{
    transition(commands, canvas.handle, discarded, writing);
    vkCmdClearColorImage(commands, canvas.handle, writing.layout, &colour, 1, &whole_image);
    transition(commands, canvas.handle, writing, writing);
    VkImageCopy centre = {
        .srcSubresource = layer,
        .dstSubresource = layer,
        .dstOffset = {(CANVAS - SPRITE) / 2, (CANVAS - SPRITE) / 2, 0},
        .extent = {SPRITE, SPRITE, 1},
    };
    vkCmdCopyImage(commands, sprite.handle, reading.layout, canvas.handle, writing.layout, 1,
                   &centre);
    transition(commands, canvas.handle, writing, reading);
}

static void draw(Chain *chain)
{
    Frame *frame = frame_next();
    uint32_t index;
    if (!chain_acquire(chain, frame->acquired, &index))
        return;
    VkImage target = chain->images[index].image;
    VkCommandBuffer commands = commands_begin(frame->commands);
    compose(commands, background(chain->format));
    transition(commands, target, discarded, writing);
    VkImageBlit stretch = {
        .srcSubresource = layer,
        .srcOffsets[1] = {CANVAS, CANVAS, 1},
        .dstSubresource = layer,
        .dstOffsets[1] = {(int32_t)chain->extent.width, (int32_t)chain->extent.height, 1},
    };
    vkCmdBlitImage(commands, canvas.handle, reading.layout, target, writing.layout, 1, &stretch,
                   VK_FILTER_NEAREST);
    transition(commands, target, writing, presenting);
    frame_submit(frame, VK_PIPELINE_STAGE_TRANSFER_BIT, chain->images[index].drawn);
    chain_present(chain, index);
}

int main(void)
{
    Desktop desktop = desktop_open(&(Needs){.name = "blit",
                                            .validate = true,
                                            .side_queue = SIDE_TRANSFER_ONLY,
                                            .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT,
                                            .accepts_format = can_blit_to});
    upload_sprite();
    desktop_run(desktop, &(Style){build, draw, release});
    image_destroy(sprite);
    desktop_close(desktop);
    return 0;
}
