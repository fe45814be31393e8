// Draws only when the window asks for it, and sleeps otherwise. A frame is two submits: a scene
// pass with a depth attachment that is not stored, then an overlay pass that loads the result. The
// framebuffers are imageless, and a retired swapchain is destroyed later, without idling the
// device.
#include "base.h"

#include <GLFW/glfw3.h>

enum { SCENE, OVERLAY, PASSES };
enum { COLOUR, DEPTH, ATTACHMENTS };
enum { MOST_RETIRED = 4 };

// Everything that lives and retires with one swapchain.
typedef struct {
    Chain chain;
    Image depth;
    VkRenderPass passes[PASSES];
    VkFramebuffer framebuffers[PASSES];
    Pipeline triangle;
    uint32_t first_presented;
} Target;

static const VkImageUsageFlags usages[ATTACHMENTS] = {VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                                      VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT};
static const uint32_t attachment_counts[PASSES] = {[SCENE] = 2, [OVERLAY] = 1};

static Target current, retired[MOST_RETIRED];
static uint32_t retired_count;
static Frame *last_frame;
static Commands overlay;
static bool damaged = true;

// An imageless framebuffer takes only images that were made with its list of formats.
static VkImageFormatListCreateInfo only_format(const VkFormat *format)
{
    return (VkImageFormatListCreateInfo){VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO, NULL, 1,
                                         format};
}

static VkResult create_swapchain(VkDevice device, const VkSwapchainCreateInfoKHR *plain,
                                 const VkAllocationCallbacks *allocator, VkSwapchainKHR *swapchain)
{
    VkImageFormatListCreateInfo list = only_format(&plain->imageFormat);
    VkSwapchainCreateInfoKHR info = *plain;
    info.pNext = &list;
    return vkCreateSwapchainKHR(device, &info, allocator, swapchain);
}

static VkRenderPass create_pass(int pass, VkAttachmentLoadOp load, VkAttachmentStoreOp store)
{
    const VkImageLayout colour_layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    const VkImageLayout depth_layout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL;
    VkAttachmentDescription2 attachments[ATTACHMENTS] = {{
        .sType = VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_2,
        .format = current.chain.format,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .loadOp = load,
        .storeOp = store,
        .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .initialLayout = pass == SCENE ? VK_IMAGE_LAYOUT_UNDEFINED : colour_layout,
        .finalLayout = pass == SCENE ? colour_layout : VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
    }};
    attachments[DEPTH] = attachments[COLOUR];
    attachments[DEPTH].format = DEPTH_FORMAT;
    attachments[DEPTH].storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE;
    attachments[DEPTH].finalLayout = depth_layout;
    VkAttachmentReference2 colour = {VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_2, NULL, COLOUR,
                                     colour_layout, 0};
    VkAttachmentReference2 depth = {VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_2, NULL, DEPTH,
                                    depth_layout, 0};
    VkSubpassDescription2 subpass = {.sType = VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2,
                                     .colorAttachmentCount = 1,
                                     .pColorAttachments = &colour,
                                     .pDepthStencilAttachment = pass == SCENE ? &depth : NULL};
    // Orders the scene after the acquire and the last frame's depth, and the overlay after the
    // scene.
    const VkPipelineStageFlags stages = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT |
                                        VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT |
                                        VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT;
    const VkAccessFlags writes =
        VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT | VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT;
    VkSubpassDependency2 dependency = {
        .sType = VK_STRUCTURE_TYPE_SUBPASS_DEPENDENCY_2,
        .srcSubpass = VK_SUBPASS_EXTERNAL,
        .srcStageMask = stages,
        .dstStageMask = stages,
        .srcAccessMask = writes,
        .dstAccessMask = writes | VK_ACCESS_COLOR_ATTACHMENT_READ_BIT |
                         VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT,
    };
    VkRenderPassCreateInfo2 info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO_2,
        .attachmentCount = attachment_counts[pass],
        .pAttachments = attachments,
        .subpassCount = 1,
        .pSubpasses = &subpass,
        .dependencyCount = 1,
        .pDependencies = &dependency,
    };
    VkRenderPass handle;
    CHECK(vkCreateRenderPass2(app.device, &info, NULL, &handle));
    return handle;
}

static void build(void)
{
    const VkFormat formats[ATTACHMENTS] = {current.chain.format, DEPTH_FORMAT};
    const VkExtent2D extent = current.chain.extent;
    chain_add_views(&current.chain);
    current.first_presented = UINT32_MAX;
    VkImageFormatListCreateInfo list = only_format(&formats[DEPTH]);
    VkImageCreateInfo depth = image_info(DEPTH_FORMAT, extent, usages[DEPTH]);
    depth.pNext = &list;
    current.depth = image_create(&depth);

    // Load and store operations play no part in compatibility, and this pass is never begun.
    VkRenderPass compatible =
        create_pass(SCENE, VK_ATTACHMENT_LOAD_OP_DONT_CARE, VK_ATTACHMENT_STORE_OP_DONT_CARE);
    current.triangle = triangle_create(&current.chain, compatible, VK_SAMPLE_COUNT_1_BIT);
    vkDestroyRenderPass(app.device, compatible, NULL);

    VkFramebufferAttachmentImageInfo images[ATTACHMENTS];
    for (int i = 0; i < ATTACHMENTS; i++)
        images[i] = (VkFramebufferAttachmentImageInfo){
            .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_ATTACHMENT_IMAGE_INFO,
            .usage = usages[i],
            .width = extent.width,
            .height = extent.height,
            .layerCount = 1,
            .viewFormatCount = 1,
            .pViewFormats = &formats[i]};
    for (int pass = 0; pass < PASSES; pass++) {
        VkAttachmentLoadOp load =
            pass == SCENE ? VK_ATTACHMENT_LOAD_OP_CLEAR : VK_ATTACHMENT_LOAD_OP_LOAD;
        current.passes[pass] = create_pass(pass, load, VK_ATTACHMENT_STORE_OP_STORE);
        VkFramebufferAttachmentsCreateInfo described = {
            VK_STRUCTURE_TYPE_FRAMEBUFFER_ATTACHMENTS_CREATE_INFO, NULL, attachment_counts[pass],
            images};
        VkFramebufferCreateInfo info = {
            .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
            .pNext = &described,
            .flags = VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT,
            .renderPass = current.passes[pass],
            .attachmentCount = attachment_counts[pass],
            .width = extent.width,
            .height = extent.height,
            .layers = 1,
        };
        CHECK(vkCreateFramebuffer(app.device, &info, NULL, &current.framebuffers[pass]));
    }
}

static void destroy(Target *target)
{
    for (int pass = 0; pass < PASSES; pass++) {
        vkDestroyFramebuffer(app.device, target->framebuffers[pass], NULL);
        vkDestroyRenderPass(app.device, target->passes[pass], NULL);
    }
    pipeline_destroy(target->triangle);
    image_destroy(target->depth);
    chain_destroy(&target->chain);
}

static void destroy_retired(void)
{
    while (retired_count)
        destroy(&retired[--retired_count]);
}

static bool rebuild(VkExtent2D window_size)
{
    Target old = current;
    if (!chain_replace(&current.chain, window_size, &old.chain))
        return false;
    // A long drag may never show one image twice, so the list needs another way to empty.
    if (retired_count == MOST_RETIRED) {
        CHECK(vkDeviceWaitIdle(app.device));
        destroy_retired();
    }
    if (old.chain.handle)
        retired[retired_count++] = old;
    build();
    damaged = true;
    return true;
}

static void record(int pass, VkCommandBuffer commands, uint32_t index)
{
    const VkImageView views[ATTACHMENTS] = {current.chain.images[index].view, current.depth.view};
    const VkClearValue clears[ATTACHMENTS] = {{.color = background(current.chain.format)},
                                              {.depthStencil.depth = 1}};
    VkRenderPassAttachmentBeginInfo attached = {VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO,
                                                NULL, attachment_counts[pass], views};
    VkRenderPassBeginInfo begin = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .pNext = &attached,
        .renderPass = current.passes[pass],
        .framebuffer = current.framebuffers[pass],
        .renderArea.extent = current.chain.extent,
        .clearValueCount = pass == SCENE ? ATTACHMENTS : 0,
        .pClearValues = clears,
    };
    vkCmdBeginRenderPass2(commands, &begin,
                          &(VkSubpassBeginInfo){.sType = VK_STRUCTURE_TYPE_SUBPASS_BEGIN_INFO});
    if (pass == SCENE) {
        vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, current.triangle.handle);
        vkCmdDraw(commands, 3, 1, 0, 0);
    } else {
        draw_steps(commands, &current.chain, STEPS - 1, STEPS);
    }
    vkCmdEndRenderPass2(commands, &(VkSubpassEndInfo){.sType = VK_STRUCTURE_TYPE_SUBPASS_END_INFO});
    CHECK(vkEndCommandBuffer(commands));
}

static void draw(void)
{
    Frame *frame = frame_next();
    uint32_t index;
    if (!chain_acquire(&current.chain, frame->acquired, &index))
        return;
    record(SCENE, commands_begin(frame->commands), index);
    submit(app.work, frame->commands.buffer, frame->acquired,
           VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT, VK_NULL_HANDLE, VK_NULL_HANDLE);
    // All frames share the overlay's command buffer.
    if (last_frame)
        CHECK(vkWaitForFences(app.device, 1, &last_frame->done, VK_TRUE, UINT64_MAX));
    last_frame = frame;
    record(OVERLAY, commands_begin(overlay), index);
    submit(app.work, overlay.buffer, VK_NULL_HANDLE, 0, current.chain.images[index].drawn,
           frame->done);
    chain_present(&current.chain, index);
    damaged = false;

    if (current.first_presented == UINT32_MAX) {
        current.first_presented = index;
    } else if (index == current.first_presented && retired_count) {
        // Getting this image back shows that its present is over, and so is every earlier one.
        CHECK(vkWaitForFences(app.device, 1, &frame->done, VK_TRUE, UINT64_MAX));
        destroy_retired();
    }
}

static void on_refresh(GLFWwindow *window)
{
    (void)window;
    damaged = true;
}

int main(void)
{
    VkPhysicalDeviceVulkan12Features features = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
        .imagelessFramebuffer = VK_TRUE};
    calls.create_swapchain = create_swapchain;
    Desktop desktop = desktop_open(
        &(Needs){.name = "two_passes", .version = VK_API_VERSION_1_2, .features = &features});
    overlay = commands_create(app.work.family, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    current.chain.surface = desktop.surface;
    glfwSetWindowRefreshCallback(desktop.handle, on_refresh);

    while (!glfwWindowShouldClose(desktop.handle)) {
        VkExtent2D size = desktop_size(desktop);
        if (chain_outdated(&current.chain, size) && !rebuild(size)) {
            glfwWaitEventsTimeout(MINIMISED_NAP_MS / 1000.0);
        } else if (damaged) {
            draw();
            glfwPollEvents();
        } else {
            glfwWaitEvents();
        }
    }

    CHECK(vkDeviceWaitIdle(app.device));
    destroy_retired();
    destroy(&current);
    commands_destroy(overlay);
    desktop_close(desktop);
    return 0;
}
