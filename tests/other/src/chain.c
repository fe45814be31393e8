// The swapchain, and all that belongs to one of its images.
#include "own.h"

static void canvas_open(const Own *o, Canvas *c)
{
    VkImageViewCreateInfo view = {
        TYPE(IMAGE_VIEW_CREATE_INFO), .image = c->image, .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = o->format,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, VK_REMAINING_MIP_LEVELS, 0, 1}};
    MUST(vkCreateImageView, o->device, &view, NULL, &c->view);
    VkFramebufferCreateInfo framebuffer = {TYPE(FRAMEBUFFER_CREATE_INFO),
                                           .renderPass = o->pass,
                                           .attachmentCount = 1,
                                           .pAttachments = &c->view,
                                           .width = o->extent.width,
                                           .height = o->extent.height,
                                           .layers = 1};
    MUST(vkCreateFramebuffer, o->device, &framebuffer, NULL, &c->framebuffer);
    for (Role r = DRAW; r < ROLES && o->pool[r]; r++) {
        VkSemaphoreCreateInfo semaphore = {TYPE(SEMAPHORE_CREATE_INFO)};
        MUST(vkCreateSemaphore, o->device, &semaphore, NULL, &c->done[r]);
        VkCommandBufferAllocateInfo commands = {TYPE(COMMAND_BUFFER_ALLOCATE_INFO),
                                                .commandPool = o->pool[r], .commandBufferCount = 1};
        MUST(vkAllocateCommandBuffers, o->device, &commands, &c->commands[r]);
    }
    scene_record(o, c);
}

static void canvas_close(const Own *o, Canvas *c)
{
    for (Role r = DRAW; r < ROLES && o->pool[r]; r++) {
        vkFreeCommandBuffers(o->device, o->pool[r], 1, &c->commands[r]);
        vkDestroySemaphore(o->device, c->done[r], NULL);
    }
    vkDestroyFramebuffer(o->device, c->framebuffer, NULL);
    vkDestroyImageView(o->device, c->view, NULL);
}

void chain_close(Own *o)
{
    for (Role r = DRAW; r < ROLES; r++)
        MUST(vkQueueWaitIdle, o->queue[r]);
    while (o->canvas_count)
        canvas_close(o, &o->canvases[--o->canvas_count]);
    free(o->canvases);
    o->canvases = NULL;
    vkDestroySwapchainKHR(o->device, o->chain, NULL);
    o->chain = VK_NULL_HANDLE;
}

static void adopt(Own *o, VkSwapchainKHR chain)
{
    o->chain = chain;
    FETCH(VkImage, images, vkGetSwapchainImagesKHR, o->device, chain);
    o->canvases = zeroed(images_n, sizeof *o->canvases);
    o->canvas_count = images_n;
    for (uint32_t i = 0; i < images_n; i++) {
        o->canvases[i].image = images[i];
        canvas_open(o, &o->canvases[i]);
    }
    free(images);
}

// False if it must be tried again later.
bool chain_rebuild(Own *o)
{
    if (o->lost) {
        chain_close(o);
        surface_replace(o);
    }
    VkSwapchainCreateInfoKHR plan;
    if (o->lost || !surface_plan(o, &plan))
        return false;
    if (!o->chain && plan.presentMode == VK_PRESENT_MODE_FIFO_KHR)
        puts("Mailbox is not offered: using FIFO.");
    VkSwapchainKHR fresh;
    VkResult result = vkCreateSwapchainKHR(o->device, &plan, NULL, &fresh);
    bool made = surface_survived(o, result, "vkCreateSwapchainKHR");
    // The old one is retired whether or not the new one was made.
    chain_close(o);
    if (!made)
        return false;
    pipeline_fit(o, plan.imageFormat, plan.imageExtent);
    adopt(o, fresh);
    o->stale = false;
    return true;
}
