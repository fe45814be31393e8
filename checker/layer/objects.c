// Calls that pass straight through, except that they are counted or run out of memory.
#include "layer.h"

#define MAY_RUN_OUT(name, parameters, arguments)                                                   \
    static VkResult hook_##name parameters                                                         \
    {                                                                                              \
        return out_of_memory("vk" #name) ? VK_ERROR_OUT_OF_HOST_MEMORY : next.name arguments;      \
    }

// clang-format off
MAY_RUN_OUT(CreateShaderModule, (VkDevice device, const VkShaderModuleCreateInfo *info,
    const VkAllocationCallbacks *allocator, VkShaderModule *out), (device, info, allocator, out))
MAY_RUN_OUT(CreatePipelineLayout, (VkDevice device, const VkPipelineLayoutCreateInfo *info,
    const VkAllocationCallbacks *allocator, VkPipelineLayout *out), (device, info, allocator, out))
MAY_RUN_OUT(AllocateMemory, (VkDevice device, const VkMemoryAllocateInfo *info,
    const VkAllocationCallbacks *allocator, VkDeviceMemory *out), (device, info, allocator, out))
MAY_RUN_OUT(AllocateCommandBuffers, (VkDevice device, const VkCommandBufferAllocateInfo *info,
    VkCommandBuffer *out), (device, info, out))
MAY_RUN_OUT(BeginCommandBuffer, (VkCommandBuffer commands, const VkCommandBufferBeginInfo *info),
    (commands, info))
MAY_RUN_OUT(EndCommandBuffer, (VkCommandBuffer commands), (commands))
// clang-format on

static VkDebugUtilsMessengerCreateInfoEXT messenger;

void complain_to_program(const char *rule, const char *text)
{
    const VkDebugUtilsMessengerCallbackDataEXT message = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT,
        .pMessageIdName = rule,
        .pMessage = text,
    };
    if (messenger.messageType & VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT)
        messenger.pfnUserCallback(VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
                                  VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT, &message,
                                  messenger.pUserData);
}

static VkResult hook_CreateDebugUtilsMessengerEXT(VkInstance instance,
                                                  const VkDebugUtilsMessengerCreateInfoEXT *info,
                                                  const VkAllocationCallbacks *allocator,
                                                  VkDebugUtilsMessengerEXT *out)
{
    if (info->messageSeverity & VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT) {
        messenger = *info;
        tally_made(&report->messengers);
    }
    return next.CreateDebugUtilsMessengerEXT(instance, info, allocator, out);
}

static VkResult hook_CreateImageView(VkDevice device, const VkImageViewCreateInfo *info,
                                     const VkAllocationCallbacks *allocator, VkImageView *out)
{
    LOCKED();
    if (out_of_memory("vkCreateImageView"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const VkResult result = next.CreateImageView(device, info, allocator, out);
    Image *image = swapchain_image(info->image);
    if (result == VK_SUCCESS && image) {
        report->images_with_view += image->view == VK_NULL_HANDLE;
        image->view = *out;
        ring_bell();
    }
    return result;
}

static void note_framebuffer(const VkFramebufferCreateInfo *info, const Swapchain *swapchain)
{
    // One framebuffer without images serves them all.
    const bool imageless = info->flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT;
    if (!same_extent((VkExtent2D){info->width, info->height}, swapchain->extent))
        return;
    for (Image *image = swapchain->images; image < swapchain->images + swapchain->image_count;
         image++)
        for (uint32_t i = 0; i < info->attachmentCount && !image->has_framebuffer; i++)
            if (imageless || info->pAttachments[i] == image->view) {
                image->has_framebuffer = true;
                report->images_with_framebuffer++;
            }
    ring_bell();
}

static VkResult hook_CreateFramebuffer(VkDevice device, const VkFramebufferCreateInfo *info,
                                       const VkAllocationCallbacks *allocator, VkFramebuffer *out)
{
    LOCKED();
    if (out_of_memory("vkCreateFramebuffer"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (swapchains)
        note_framebuffer(info, swapchains);
    return next.CreateFramebuffer(device, info, allocator, out);
}

static VkResult hook_CreateGraphicsPipelines(VkDevice device, VkPipelineCache cache, uint32_t count,
                                             const VkGraphicsPipelineCreateInfo *infos,
                                             const VkAllocationCallbacks *allocator,
                                             VkPipeline *out)
{
    if (out_of_memory("vkCreateGraphicsPipelines")) {
        memset(out, 0, count * sizeof(VkPipeline));
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    const VkResult result =
        next.CreateGraphicsPipelines(device, cache, count, infos, allocator, out);
    if (result == VK_SUCCESS)
        report->pipelines += count;
    ring_bell();
    return result;
}

const Hook object_hooks[] = {
    HOOK(CreateShaderModule),
    HOOK(CreatePipelineLayout),
    HOOK(AllocateMemory),
    HOOK(AllocateCommandBuffers),
    HOOK(BeginCommandBuffer),
    HOOK(EndCommandBuffer),
    HOOK(CreateDebugUtilsMessengerEXT),
    HOOK(CreateImageView),
    HOOK(CreateFramebuffer),
    HOOK(CreateGraphicsPipelines),
    {0},
};
