// Asks for no graphics queue. A compute shader writes the swapchain image as a storage image, and
// the picture moves with the clock, so no two frames are alike.
#include "base.h"

#include <GLFW/glfw3.h>
#include <math.h>

enum { GROUP_SIZE = 8 };

// The shader's push constants.
typedef struct {
    VkExtent2D size;
    float seconds;
    uint32_t encodes;
} Moment;

static const uint32_t shader_words[] = {
#include "style_rings.comp.inc"
};

static VkDescriptorSetLayout set_layout;
static Pipeline rings;
static VkDescriptorPool pool;
static VkDescriptorSet *sets;

// Only Vulkan 1.3's flags say whether a BGRA image can be written by a shader that names no format.
static bool can_store_to(VkFormat format)
{
    VkFormatProperties3 flags = {.sType = VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3};
    VkFormatProperties2 properties = {.sType = VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2,
                                      .pNext = &flags};
    vkGetPhysicalDeviceFormatProperties2(app.gpu, format, &properties);
    const VkFormatFeatureFlags2 wanted = VK_FORMAT_FEATURE_2_STORAGE_IMAGE_BIT |
                                         VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT;
    return (flags.optimalTilingFeatures & wanted) == wanted;
}

static void create_pipeline(void)
{
    VkDescriptorSetLayoutBinding binding = {.descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
                                            .descriptorCount = 1,
                                            .stageFlags = VK_SHADER_STAGE_COMPUTE_BIT};
    VkDescriptorSetLayoutCreateInfo set = {.sType =
                                               VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                           .bindingCount = 1,
                                           .pBindings = &binding};
    CHECK(vkCreateDescriptorSetLayout(app.device, &set, NULL, &set_layout));
    VkPushConstantRange range = {VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(Moment)};
    VkPipelineLayoutCreateInfo layout = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                         .setLayoutCount = 1,
                                         .pSetLayouts = &set_layout,
                                         .pushConstantRangeCount = 1,
                                         .pPushConstantRanges = &range};
    CHECK(vkCreatePipelineLayout(app.device, &layout, NULL, &rings.layout));
    VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                  .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                  .module = shader_create(shader_words, sizeof shader_words),
                  .pName = "main"},
        .layout = rings.layout,
    };
    CHECK(vkCreateComputePipelines(app.device, VK_NULL_HANDLE, 1, &info, NULL, &rings.handle));
    vkDestroyShaderModule(app.device, info.stage.module, NULL);
}

static void build(Chain *chain)
{
    chain_add_views(chain);
    VkDescriptorPoolSize size = {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, chain->count};
    VkDescriptorPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                       .maxSets = chain->count,
                                       .poolSizeCount = 1,
                                       .pPoolSizes = &size};
    CHECK(vkCreateDescriptorPool(app.device, &info, NULL, &pool));
    sets = allocate(chain->count, sizeof *sets);
    for (uint32_t i = 0; i < chain->count; i++) {
        VkDescriptorSetAllocateInfo set = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                           .descriptorPool = pool,
                                           .descriptorSetCount = 1,
                                           .pSetLayouts = &set_layout};
        CHECK(vkAllocateDescriptorSets(app.device, &set, &sets[i]));
        VkDescriptorImageInfo image = {.imageView = chain->images[i].view,
                                       .imageLayout = VK_IMAGE_LAYOUT_GENERAL};
        VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                      .dstSet = sets[i],
                                      .descriptorCount = 1,
                                      .descriptorType = size.type,
                                      .pImageInfo = &image};
        vkUpdateDescriptorSets(app.device, 1, &write, 0, NULL);
    }
}

static void release(Chain *chain)
{
    (void)chain;
    vkDestroyDescriptorPool(app.device, pool, NULL);
    free(sets);
}

static void draw(Chain *chain)
{
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT;
    const Use discarded = {stage, 0, VK_IMAGE_LAYOUT_UNDEFINED};
    const Use storing = {stage, VK_ACCESS_SHADER_WRITE_BIT, VK_IMAGE_LAYOUT_GENERAL};
    Frame *frame = frame_next();
    uint32_t index;
    if (!chain_acquire(chain, frame->acquired, &index))
        return;
    // Wrapped at a whole number of the shader's periods, so that a float stays precise.
    Moment moment = {chain->extent, (float)fmod(glfwGetTime(), 2 * M_PI), !is_srgb(chain->format)};
    VkCommandBuffer commands = commands_begin(frame->commands);
    transition(commands, chain->images[index].image, discarded, storing);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, rings.handle);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, rings.layout, 0, 1,
                            &sets[index], 0, NULL);
    vkCmdPushConstants(commands, rings.layout, VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof moment,
                       &moment);
    vkCmdDispatch(commands, (chain->extent.width + GROUP_SIZE - 1) / GROUP_SIZE,
                  (chain->extent.height + GROUP_SIZE - 1) / GROUP_SIZE, 1);
    transition(commands, chain->images[index].image, storing, presenting);
    frame_submit(frame, stage, chain->images[index].drawn);
    chain_present(chain, index);
}

int main(void)
{
    Desktop desktop = desktop_open(&(Needs){.name = "compute",
                                            .version = VK_API_VERSION_1_3,
                                            .queue_flags = VK_QUEUE_COMPUTE_BIT,
                                            .usage = VK_IMAGE_USAGE_STORAGE_BIT,
                                            .accepts_format = can_store_to});
    create_pipeline();
    desktop_run(desktop, &(Style){build, draw, release});
    pipeline_destroy(rings);
    vkDestroyDescriptorSetLayout(app.device, set_layout, NULL);
    desktop_close(desktop);
    return 0;
}
