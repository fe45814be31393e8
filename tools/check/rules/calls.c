// Guards, which stand in front of the other hooks. Each notes where its call came from, has its
// arguments looked at, and notes the objects that it makes or destroys.
#include "rules.h"

#include <stdio.h>

int call_enter(const char *name, VkCommandBuffer commands)
{
    this_call.name = name;
    this_call.commands = commands;
    this_call.oddity.text[0] = '\0';
    this_call.oddity.pointer_count = 0;
    this_call.oddity.uninitialised = false;
    this_call.stack = commands && drawing_is_long(commands) ? (Stack){0} : stack_here(name);
    if (this_call.stack.depth == 0)
        return 0;

    LOCKED();
    Site *site = seen->sites, *end = seen->sites + seen->site_count;
    while (site < end && strcmp(site->call, name) != 0)
        site++;
    if (site == seen->sites + MAX_SITES)
        return 0;

    // An upload submits and has barriers too. Once frames have begun, it is theirs that are meant.
    static bool in_frame;
    in_frame |= strncmp(name, "vkAcquire", 9) == 0;
    const bool is_work = commands || strncmp(name, "vkQueueSubmit", 13) == 0;
    if (is_work && in_frame && !site->in_frame)
        site->scattered = false;
    else if (site < end && site->stack.frames[0].address != this_call.stack.frames[0].address)
        site->scattered = true;
    site->in_frame = in_frame;
    site->stack = this_call.stack;
    site->count++;
    snprintf(site->call, sizeof site->call, "%s", name);
    seen->site_count += site == end;
    return 0;
}

void call_leave(const int *entered)
{
    (void)entered;
    this_call.name = NULL;
    this_call.stack.depth = 0;
    this_call.commands = VK_NULL_HANDLE;
    traps_set();
}

static void all_allocated(VkResult result, const void *handles, uint32_t count, const char *type,
                          const void *pool)
{
    for (uint32_t i = 0; result == VK_SUCCESS && i < count; i++)
        object_allocated(((const void *const *)handles)[i], type, pool);
}

static void all_made(VkResult result, const void *handles, uint32_t count, const char *type)
{
    all_allocated(result, handles, count, type, NULL);
}

static void all_freed(const void *handles, uint32_t count)
{
    for (uint32_t i = 0; handles && i < count; i++)
        object_destroyed(((const void *const *)handles)[i]);
}

// A row is a call's name, its parameters, its arguments, and what to do before and after it.
// clang-format off
// NOLINTBEGIN(bugprone-macro-parentheses): these are types and statements
#define WITH const VkAllocationCallbacks *with
#define NOTHING (void)0
#define ROOM(out) inspect_array(out, 1, sizeof *(out), "pointer for the result")
#define LIST(out) inspect_array(out, (out) && count ? *count : 0, sizeof *(out), "pointer for the list")
#define STRUCT(Type, info) inspect_structs(info, 1, #Type, "pointer to " #Type)

#define MAKER(GIVES, Parent, name, Info, Handle, also) \
    GIVES(name, (Parent parent, const Info *info, WITH, Handle *out), (parent, info, with, out), \
          (STRUCT(Info, info), ROOM(out), also), all_made(result, out, 1, #Handle))
#define DESTROYER(DOES, Parent, name, Handle) \
    DOES(name, (Parent parent, Handle handle, WITH), (parent, handle, with), \
         inspect_handle(handle, #Handle, "The handle"), object_destroyed(handle))
#define OBJECT(GIVES, DOES, name) \
    MAKER(GIVES, VkDevice, Create##name, Vk##name##CreateInfo, Vk##name, NOTHING) \
    DESTROYER(DOES, VkDevice, Destroy##name, Vk##name)
#define POOL(GIVES, DOES, name) \
    MAKER(GIVES, VkDevice, Create##name, Vk##name##CreateInfo, Vk##name, NOTHING) \
    DOES(Destroy##name, (VkDevice device, Vk##name pool, WITH), (device, pool, with), \
         inspect_handle(pool, "Vk" #name, "The handle"), (pool_emptied(pool), object_destroyed(pool)))
#define SURFACE_QUERY(GIVES, name, Item, list) \
    GIVES(name, (VkPhysicalDevice gpu, VkSurfaceKHR surface, uint32_t *count, Item *out), (gpu, surface, count, out), \
          (inspect_handle(surface, "VkSurfaceKHR", "surface"), LIST(out), judge_surface_query()), note_list(list, result, count, out))

#define INSTANCE_GUARDS(GIVES, DOES) \
    MAKER(GIVES, VkInstance, CreateDebugUtilsMessengerEXT, VkDebugUtilsMessengerCreateInfoEXT, VkDebugUtilsMessengerEXT, NOTHING) \
    DESTROYER(DOES, VkInstance, DestroyDebugUtilsMessengerEXT, VkDebugUtilsMessengerEXT) \
    DESTROYER(DOES, VkInstance, DestroySurfaceKHR, VkSurfaceKHR) \
    SURFACE_QUERY(GIVES, GetPhysicalDeviceSurfaceFormatsKHR, VkSurfaceFormatKHR, SHORT_FORMATS) \
    SURFACE_QUERY(GIVES, GetPhysicalDeviceSurfacePresentModesKHR, VkPresentModeKHR, SHORT_MODES) \
    GIVES(GetPhysicalDeviceSurfaceCapabilitiesKHR, (VkPhysicalDevice gpu, VkSurfaceKHR surface, VkSurfaceCapabilitiesKHR *out), \
          (gpu, surface, out), (inspect_handle(surface, "VkSurfaceKHR", "surface"), ROOM(out), judge_surface_query()), NOTHING) \
    GIVES(GetPhysicalDeviceSurfaceSupportKHR, (VkPhysicalDevice gpu, uint32_t family, VkSurfaceKHR surface, VkBool32 *out), \
          (gpu, family, surface, out), (inspect_handle(surface, "VkSurfaceKHR", "surface"), ROOM(out)), note_asked_who_presents()) \
    GIVES(EnumeratePhysicalDevices, (VkInstance instance, uint32_t *count, VkPhysicalDevice *out), (instance, count, out), \
          NOTHING, note_list(SHORT_GPUS, result, count, out)) \
    GIVES(EnumerateDeviceExtensionProperties, (VkPhysicalDevice gpu, const char *layer, uint32_t *count, VkExtensionProperties *out), \
          (gpu, layer, count, out), NOTHING, note_list(SHORT_DEVICE_EXTENSIONS, result, count, out)) \
    DOES(GetPhysicalDeviceQueueFamilyProperties, (VkPhysicalDevice gpu, uint32_t *count, VkQueueFamilyProperties *out), \
         (gpu, count, out), (LIST(out), note_families_listed()), \
         note_list(SHORT_FAMILIES, count && *count < offered_family_count(driver) ? VK_INCOMPLETE : VK_SUCCESS, count, out))

#define DEVICE_GUARDS(GIVES, DOES) \
    OBJECT(GIVES, DOES, ImageView) OBJECT(GIVES, DOES, RenderPass) OBJECT(GIVES, DOES, Framebuffer) \
    POOL(GIVES, DOES, CommandPool) OBJECT(GIVES, DOES, Semaphore) OBJECT(GIVES, DOES, Fence) \
    OBJECT(GIVES, DOES, PipelineLayout) OBJECT(GIVES, DOES, PipelineCache) OBJECT(GIVES, DOES, Image) \
    OBJECT(GIVES, DOES, Buffer) OBJECT(GIVES, DOES, BufferView) OBJECT(GIVES, DOES, Sampler) \
    OBJECT(GIVES, DOES, Event) OBJECT(GIVES, DOES, QueryPool) POOL(GIVES, DOES, DescriptorPool) \
    OBJECT(GIVES, DOES, DescriptorSetLayout) \
    MAKER(GIVES, VkDevice, CreateRenderPass2, VkRenderPassCreateInfo2, VkRenderPass, NOTHING) \
    MAKER(GIVES, VkDevice, CreateShaderModule, VkShaderModuleCreateInfo, VkShaderModule, inspect_shader(info)) \
    MAKER(GIVES, VkDevice, CreateSwapchainKHR, VkSwapchainCreateInfoKHR, VkSwapchainKHR, NOTHING) \
    MAKER(GIVES, VkDevice, AllocateMemory, VkMemoryAllocateInfo, VkDeviceMemory, NOTHING) \
    DESTROYER(DOES, VkDevice, DestroyShaderModule, VkShaderModule) \
    DESTROYER(DOES, VkDevice, DestroySwapchainKHR, VkSwapchainKHR) \
    DESTROYER(DOES, VkDevice, FreeMemory, VkDeviceMemory) \
    DOES(DestroyPipeline, (VkDevice device, VkPipeline handle, WITH), (device, handle, with), \
         (inspect_handle(handle, "VkPipeline", "The handle"), buffers_forget_pipeline(handle)), object_destroyed(handle)) \
    GIVES(BindBufferMemory, (VkDevice device, VkBuffer buffer, VkDeviceMemory memory, VkDeviceSize offset), (device, buffer, memory, offset), \
          (inspect_handle(buffer, "VkBuffer", "buffer"), inspect_handle(memory, "VkDeviceMemory", "memory")), NOTHING) \
    GIVES(BindBufferMemory2, (VkDevice device, uint32_t count, const VkBindBufferMemoryInfo *infos), (device, count, infos), NOTHING, NOTHING) \
    GIVES(MapMemory, (VkDevice device, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size, VkMemoryMapFlags flags, void **out), \
          (device, memory, offset, size, flags, out), (inspect_handle(memory, "VkDeviceMemory", "memory"), ROOM(out)), object_used(memory, "last mapped")) \
    DOES(UnmapMemory, (VkDevice device, VkDeviceMemory memory), (device, memory), \
         inspect_handle(memory, "VkDeviceMemory", "memory"), object_used(memory, "last unmapped")) \
    GIVES(FlushMappedMemoryRanges, (VkDevice device, uint32_t count, const VkMappedMemoryRange *ranges), (device, count, ranges), \
          inspect_structs(ranges, count, "VkMappedMemoryRange", "pMemoryRanges"), NOTHING) \
    GIVES(InvalidateMappedMemoryRanges, (VkDevice device, uint32_t count, const VkMappedMemoryRange *ranges), (device, count, ranges), NOTHING, NOTHING) \
    GIVES(GetEventStatus, (VkDevice device, VkEvent event), (device, event), NOTHING, accesses_finished(EVERY_BATCH)) \
    GIVES(GetQueryPoolResults, (VkDevice device, VkQueryPool pool, uint32_t first, uint32_t count, size_t size, void *out, VkDeviceSize stride, \
          VkQueryResultFlags flags), (device, pool, first, count, size, out, stride, flags), NOTHING, accesses_finished(EVERY_BATCH)) \
    GIVES(CreateGraphicsPipelines, (VkDevice device, VkPipelineCache cache, uint32_t count, const VkGraphicsPipelineCreateInfo *infos, WITH, VkPipeline *out), \
          (device, cache, count, infos, with, out), \
          (inspect_structs(infos, count, "VkGraphicsPipelineCreateInfo", "pCreateInfos"), inspect_array(out, count, sizeof *out, "pPipelines")), \
          all_made(result, out, count, "VkPipeline")) \
    GIVES(CreateComputePipelines, (VkDevice device, VkPipelineCache cache, uint32_t count, const VkComputePipelineCreateInfo *infos, WITH, VkPipeline *out), \
          (device, cache, count, infos, with, out), NOTHING, all_made(result, out, count, "VkPipeline")) \
    GIVES(AllocateCommandBuffers, (VkDevice device, const VkCommandBufferAllocateInfo *info, VkCommandBuffer *out), (device, info, out), \
          (STRUCT(VkCommandBufferAllocateInfo, info), inspect_array(out, info ? info->commandBufferCount : 0, sizeof *out, "pCommandBuffers")), \
          if (info) all_allocated(result, out, info->commandBufferCount, "VkCommandBuffer", info->commandPool)) \
    DOES(FreeCommandBuffers, (VkDevice device, VkCommandPool pool, uint32_t count, const VkCommandBuffer *buffers), (device, pool, count, buffers), \
         NOTHING, all_freed(buffers, count)) \
    GIVES(AllocateDescriptorSets, (VkDevice device, const VkDescriptorSetAllocateInfo *info, VkDescriptorSet *out), (device, info, out), \
          NOTHING, if (info) all_allocated(result, out, info->descriptorSetCount, "VkDescriptorSet", info->descriptorPool)) \
    GIVES(FreeDescriptorSets, (VkDevice device, VkDescriptorPool pool, uint32_t count, const VkDescriptorSet *sets), (device, pool, count, sets), \
          NOTHING, all_freed(sets, count)) \
    GIVES(ResetDescriptorPool, (VkDevice device, VkDescriptorPool pool, VkDescriptorPoolResetFlags flags), (device, pool, flags), \
          NOTHING, pool_emptied(pool)) \
    DOES(GetDeviceQueue, (VkDevice device, uint32_t family, uint32_t index, VkQueue *out), (device, family, index, out), ROOM(out), NOTHING) \
    GIVES(GetSwapchainImagesKHR, (VkDevice device, VkSwapchainKHR swapchain, uint32_t *count, VkImage *out), (device, swapchain, count, out), \
          (inspect_handle(swapchain, "VkSwapchainKHR", "swapchain"), LIST(out)), note_list(SHORT_IMAGES, result, count, out)) \
    GIVES(AcquireNextImageKHR, (VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout, VkSemaphore semaphore, VkFence fence, uint32_t *out), \
          (device, swapchain, timeout, semaphore, fence, out), \
          (inspect_handle(swapchain, "VkSwapchainKHR", "swapchain"), inspect_handle(semaphore, "VkSemaphore", "semaphore"), \
           inspect_handle(fence, "VkFence", "fence"), ROOM(out)), NOTHING) \
    GIVES(AcquireNextImage2KHR, (VkDevice device, const VkAcquireNextImageInfoKHR *info, uint32_t *out), (device, info, out), NOTHING, NOTHING) \
    GIVES(WaitForFences, (VkDevice device, uint32_t count, const VkFence *fences, VkBool32 all, uint64_t timeout), \
          (device, count, fences, all, timeout), inspect_handles(fences, count, "VkFence", "pFences"), NOTHING) \
    GIVES(ResetFences, (VkDevice device, uint32_t count, const VkFence *fences), (device, count, fences), \
          inspect_handles(fences, count, "VkFence", "pFences"), NOTHING) \
    GIVES(WaitSemaphores, (VkDevice device, const VkSemaphoreWaitInfo *info, uint64_t timeout), (device, info, timeout), NOTHING, NOTHING) \
    GIVES(DeviceWaitIdle, (VkDevice device), (device), NOTHING, NOTHING) \
    GIVES(QueueWaitIdle, (VkQueue queue), (queue), NOTHING, NOTHING) \
    GIVES(QueueSubmit, (VkQueue queue, uint32_t count, const VkSubmitInfo *batches, VkFence fence), (queue, count, batches, fence), \
          (inspect_structs(batches, count, "VkSubmitInfo", "pSubmits"), inspect_handle(fence, "VkFence", "fence")), NOTHING) \
    GIVES(QueueSubmit2, (VkQueue queue, uint32_t count, const VkSubmitInfo2 *batches, VkFence fence), (queue, count, batches, fence), \
          inspect_handle(fence, "VkFence", "fence"), NOTHING) \
    GIVES(QueuePresentKHR, (VkQueue queue, const VkPresentInfoKHR *info), (queue, info), STRUCT(VkPresentInfoKHR, info), NOTHING) \
    GIVES(BeginCommandBuffer, (VkCommandBuffer commands, const VkCommandBufferBeginInfo *info), (commands, info), \
          STRUCT(VkCommandBufferBeginInfo, info), (drawing_begin(commands), object_used(commands, "last begun"))) \
    GIVES(EndCommandBuffer, (VkCommandBuffer commands), (commands), NOTHING, object_used(commands, "last ended"))

// In these, `drawing` is the buffer's. What is set after a draw has no part in it.
#define IN VkCommandBuffer commands
#define OTHER_DRAW drawing->has_other_draws = true
#define IN_PASS(note, ...) (note, hazards_note_draw(commands), buffers_note_draw(commands, (DrawCounts){__VA_ARGS__}))
#define COMMAND_GUARDS(RECORDS) \
    RECORDS(CmdBeginRenderPass, (IN, const VkRenderPassBeginInfo *info, VkSubpassContents contents), (commands, info, contents), \
            STRUCT(VkRenderPassBeginInfo, info), drawing_note_pass(drawing, info->renderArea)) \
    RECORDS(CmdBeginRenderPass2, (IN, const VkRenderPassBeginInfo *info, const VkSubpassBeginInfo *subpass), (commands, info, subpass), \
            STRUCT(VkRenderPassBeginInfo, info), drawing_note_pass(drawing, info->renderArea)) \
    RECORDS(CmdBeginRendering, (IN, const VkRenderingInfo *info), (commands, info), NOTHING, drawing_note_pass(drawing, info->renderArea)) \
    RECORDS(CmdEndRenderPass, (IN), (commands), NOTHING, note_pass_edge(commands)) \
    RECORDS(CmdEndRenderPass2, (IN, const VkSubpassEndInfo *info), (commands, info), NOTHING, note_pass_edge(commands)) \
    RECORDS(CmdPushConstants, (IN, VkPipelineLayout layout, VkShaderStageFlags stages, uint32_t offset, uint32_t size, const void *values), \
            (commands, layout, stages, offset, size, values), inspect_array(values, size, 1, "pValues"), NOTHING) \
    RECORDS(CmdEndRendering, (IN), (commands), NOTHING, NOTHING) \
    RECORDS(CmdBindPipeline, (IN, VkPipelineBindPoint point, VkPipeline pipeline), (commands, point, pipeline), \
            inspect_handle(pipeline, "VkPipeline", "pipeline"), \
            buffers_bind_pipeline(commands, point, pipeline); if (!drawing->draws) drawing_bind(commands, pipeline)) \
    RECORDS(CmdSetViewport, (IN, uint32_t first, uint32_t count, const VkViewport *viewports), (commands, first, count, viewports), \
            inspect_array(viewports, count, sizeof *viewports, "pViewports"), if (!drawing->draws) drawing_note_viewport(drawing, count, viewports)) \
    RECORDS(CmdSetViewportWithCount, (IN, uint32_t count, const VkViewport *viewports), (commands, count, viewports), \
            NOTHING, if (!drawing->draws) drawing_note_viewport(drawing, count, viewports)) \
    RECORDS(CmdSetScissor, (IN, uint32_t first, uint32_t count, const VkRect2D *scissors), (commands, first, count, scissors), \
            inspect_array(scissors, count, sizeof *scissors, "pScissors"), if (!drawing->draws) drawing_note_scissor(drawing, count, scissors)) \
    RECORDS(CmdDraw, (IN, uint32_t vertices, uint32_t instances, uint32_t first, uint32_t first_instance), \
            (commands, vertices, instances, first, first_instance), NOTHING, \
            IN_PASS(drawing_note_draw(drawing, vertices, instances, first), vertices, instances, first, first_instance)) \
    RECORDS(CmdDrawIndexed, (IN, uint32_t indices, uint32_t instances, uint32_t first, int32_t offset, uint32_t first_instance), \
            (commands, indices, instances, first, offset, first_instance), NOTHING, IN_PASS(OTHER_DRAW, 0)) \
    RECORDS(CmdDrawIndirect, (IN, VkBuffer buffer, VkDeviceSize offset, uint32_t count, uint32_t stride), \
            (commands, buffer, offset, count, stride), NOTHING, IN_PASS(OTHER_DRAW, 0)) \
    RECORDS(CmdDrawIndexedIndirect, (IN, VkBuffer buffer, VkDeviceSize offset, uint32_t count, uint32_t stride), \
            (commands, buffer, offset, count, stride), NOTHING, IN_PASS(OTHER_DRAW, 0)) \
    RECORDS(CmdExecuteCommands, (IN, uint32_t count, const VkCommandBuffer *others), (commands, count, others), NOTHING, OTHER_DRAW) \
    RECORDS(CmdDispatch, (IN, uint32_t x, uint32_t y, uint32_t z), (commands, x, y, z), NOTHING, OTHER_DRAW) \
    RECORDS(CmdPipelineBarrier, (IN, VkPipelineStageFlags from, VkPipelineStageFlags to, VkDependencyFlags flags, \
            uint32_t memory_count, const VkMemoryBarrier *memory, uint32_t buffer_count, const VkBufferMemoryBarrier *buffers, \
            uint32_t image_count, const VkImageMemoryBarrier *images), \
            (commands, from, to, flags, memory_count, memory, buffer_count, buffers, image_count, images), NOTHING, NOTHING) \
    RECORDS(CmdPipelineBarrier2, (IN, const VkDependencyInfo *info), (commands, info), NOTHING, NOTHING) \
    RECORDS(CmdClearColorImage, (IN, VkImage image, VkImageLayout layout, const VkClearColorValue *color, uint32_t count, \
            const VkImageSubresourceRange *ranges), (commands, image, layout, color, count, ranges), NOTHING, OTHER_DRAW) \
    RECORDS(CmdCopyBuffer, (IN, VkBuffer from, VkBuffer to, uint32_t count, const VkBufferCopy *components), \
            (commands, from, to, count, components), inspect_array(components, count, sizeof *components, "pRegions"), \
            for (uint32_t i = 0; i < count; i++) buffers_note_copy(commands, from, to, components[i])) \
    RECORDS(CmdCopyBuffer2, (IN, const VkCopyBufferInfo2 *info), (commands, info), NOTHING, \
            for (const VkBufferCopy2 *at = info->pRegions; at < info->pRegions + info->regionCount; at++) \
                buffers_note_copy(commands, info->srcBuffer, info->dstBuffer, (VkBufferCopy){at->srcOffset, at->dstOffset, at->size})) \
    RECORDS(CmdUpdateBuffer, (IN, VkBuffer to, VkDeviceSize offset, VkDeviceSize size, const void *data), (commands, to, offset, size, data), \
            inspect_array(data, size, 1, "pData"), buffers_note_update(commands, to, offset, size, data)) \
    RECORDS(CmdFillBuffer, (IN, VkBuffer to, VkDeviceSize offset, VkDeviceSize size, uint32_t word), (commands, to, offset, size, word), \
            NOTHING, buffer_written_unseen(to)) \
    RECORDS(CmdCopyImageToBuffer, (IN, VkImage from, VkImageLayout layout, VkBuffer to, uint32_t count, const VkBufferImageCopy *components), \
            (commands, from, layout, to, count, components), NOTHING, buffer_written_unseen(to)) \
    RECORDS(CmdCopyImageToBuffer2, (IN, const VkCopyImageToBufferInfo2 *info), (commands, info), NOTHING, buffer_written_unseen(info->dstBuffer)) \
    RECORDS(CmdCopyQueryPoolResults, (IN, VkQueryPool pool, uint32_t first, uint32_t count, VkBuffer to, VkDeviceSize offset, VkDeviceSize stride, \
            VkQueryResultFlags flags), (commands, pool, first, count, to, offset, stride, flags), NOTHING, buffer_written_unseen(to)) \
    RECORDS(CmdBindVertexBuffers, (IN, uint32_t first, uint32_t count, const VkBuffer *buffers, const VkDeviceSize *offsets), \
            (commands, first, count, buffers, offsets), \
            (inspect_handles(buffers, count, "VkBuffer", "pBuffers"), inspect_array(offsets, count, sizeof *offsets, "pOffsets")), \
            buffers_bind(commands, first, count, buffers, offsets, NULL)) \
    RECORDS(CmdBindVertexBuffers2, (IN, uint32_t first, uint32_t count, const VkBuffer *buffers, const VkDeviceSize *offsets, \
            const VkDeviceSize *sizes, const VkDeviceSize *strides), (commands, first, count, buffers, offsets, sizes, strides), \
            NOTHING, buffers_bind(commands, first, count, buffers, offsets, strides)) \
    RECORDS(CmdCopyBufferToImage, (IN, VkBuffer from, VkImage to, VkImageLayout layout, uint32_t count, const VkBufferImageCopy *components), \
            (commands, from, to, layout, count, components), NOTHING, OTHER_DRAW) \
    RECORDS(CmdCopyImage, (IN, VkImage from, VkImageLayout from_layout, VkImage to, VkImageLayout to_layout, uint32_t count, \
            const VkImageCopy *components), (commands, from, from_layout, to, to_layout, count, components), NOTHING, OTHER_DRAW) \
    RECORDS(CmdBlitImage, (IN, VkImage from, VkImageLayout from_layout, VkImage to, VkImageLayout to_layout, uint32_t count, \
            const VkImageBlit *components, VkFilter filter), (commands, from, from_layout, to, to_layout, count, components, filter), NOTHING, OTHER_DRAW)

#define GUARD_THAT_GIVES(name, parameters, arguments, before, after) \
    static PFN_vkVoidFunction inner_##name; \
    static VkResult guard_##name parameters \
    { \
        ENTER("vk" #name); \
        before; \
        const VkResult result = ((PFN_vk##name)inner_##name)arguments; \
        if (result == VK_ERROR_OUT_OF_HOST_MEMORY || result == VK_ERROR_OUT_OF_DEVICE_MEMORY) \
            seen->was_out_of_memory = true; \
        after; \
        return result; \
    }
#define GUARD_THAT_DOES(name, parameters, arguments, before, after) \
    static PFN_vkVoidFunction inner_##name; \
    static void guard_##name parameters \
    { \
        ENTER("vk" #name); \
        before; \
        ((PFN_vk##name)inner_##name)arguments; \
        after; \
    }
#define GUARD_THAT_RECORDS(name, parameters, arguments, before, after) \
    static PFN_vkVoidFunction inner_##name; \
    static void guard_##name parameters \
    { \
        const int entered = call_enter("vk" #name, commands); \
        before; \
        ((PFN_vk##name)inner_##name)arguments; \
        LOCKED(); \
        __attribute__((unused)) Drawing *drawing = drawing_of(commands); \
        after; \
        drawing_note_command(); \
        call_leave(&entered); \
    }
INSTANCE_GUARDS(GUARD_THAT_GIVES, GUARD_THAT_DOES)
DEVICE_GUARDS(GUARD_THAT_GIVES, GUARD_THAT_DOES)
COMMAND_GUARDS(GUARD_THAT_RECORDS)

typedef struct {
    Hook guard;
    PFN_vkVoidFunction *inner;
    bool of_device;
} Guard;

#define OF_INSTANCE(name, ...) {{"vk" #name, (PFN_vkVoidFunction)guard_##name}, &inner_##name, false},
#define OF_DEVICE(name, ...) {{"vk" #name, (PFN_vkVoidFunction)guard_##name}, &inner_##name, true},
static const Guard guards[] = {
    INSTANCE_GUARDS(OF_INSTANCE, OF_INSTANCE)
    DEVICE_GUARDS(OF_DEVICE, OF_DEVICE)
    COMMAND_GUARDS(OF_DEVICE)
};
// NOLINTEND(bugprone-macro-parentheses)
// clang-format on

// What an instance gives for a device's function may be a way back to the top of the chain.
PFN_vkVoidFunction guard_for(const char *name, PFN_vkVoidFunction inner, bool from_device)
{
    for (const Guard *row = guards; row < guards + COUNT_OF(guards); row++)
        if (row->of_device == from_device && hook_is_named(&row->guard, name)) {
            *row->inner = inner;
            return row->guard.function;
        }
    return inner;
}

bool guard_is_of_device(const char *name)
{
    for (const Guard *row = guards; row < guards + COUNT_OF(guards); row++)
        if (hook_is_named(&row->guard, name))
            return row->of_device;
    return false;
}
