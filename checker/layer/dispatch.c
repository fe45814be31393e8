// The layer's place in the loader's chain: instances, devices, and finding functions by name.
#include "layer.h"

#include <stdio.h>
#include <vulkan/vk_layer.h>

Next next;
static PFN_vkGetInstanceProcAddr next_instance_lookup;
static PFN_vkGetDeviceProcAddr next_device_lookup;
static VkInstance latest_instance;

VkResult return_list(const void *items, uint32_t length, size_t size, uint32_t *count, void *out)
{
    if (!out || *count > length)
        *count = length;
    if (out)
        memcpy(out, items, *count * size);
    return *count < length ? VK_INCOMPLETE : VK_SUCCESS;
}

const void *find_in_chain(const void *chain, VkStructureType type)
{
    const VkBaseInStructure *item = chain;
    while (item && item->sType != type)
        item = item->pNext;
    return item;
}

static bool has_name(const char *const *names, uint32_t count, const char *name)
{
    for (uint32_t i = 0; i < count; i++)
        if (strcmp(names[i], name) == 0)
            return true;
    return false;
}

// A function that was promoted to core may be known only by its KHR name, or not at all.
static PFN_vkVoidFunction look_up(VkInstance instance, VkDevice device, const char *name,
                                  PFN_vkVoidFunction known)
{
    for (int with_suffix = 0; with_suffix < 2; with_suffix++) {
        char full[96];
        snprintf(full, sizeof full, "%s%s", name, with_suffix ? "KHR" : "");
        const PFN_vkVoidFunction found =
            device ? next_device_lookup(device, full) : next_instance_lookup(instance, full);
        if (found)
            return found;
    }
    return known;
}

static void load_next(VkInstance instance, VkDevice device)
{
#define X(name)                                                                                    \
    next.name = (PFN_vk##name)look_up(instance, device, "vk" #name, (PFN_vkVoidFunction)next.name);
    if (device) {
        DEVICE_CALLS(X)
    } else {
        INSTANCE_CALLS(X)
    }
#undef X
}

static bool hides_portability_driver(const VkInstanceCreateInfo *info)
{
    const bool asked = (info->flags & VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR) &&
                       has_name(info->ppEnabledExtensionNames, info->enabledExtensionCount,
                                VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
    // A loader too old to offer the extension hides nothing.
    return driver->portability && !asked && VK_HEADER_VERSION >= 216;
}

static VkResult hook_CreateInstance(const VkInstanceCreateInfo *info,
                                    const VkAllocationCallbacks *allocator, VkInstance *instance)
{
    if (!report_open()) {
        fprintf(stderr, "%s works only when triangle-check starts the program\n", LAYER_NAME);
        return VK_ERROR_INITIALIZATION_FAILED;
    }
    if (out_of_memory("vkCreateInstance"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (hides_portability_driver(info))
        return tell_trouble("vkCreateInstance, called without portability enumeration,",
                            VK_ERROR_INCOMPATIBLE_DRIVER);

    const VkStructureType type = VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO;
    VkLayerInstanceCreateInfo *link = (void *)find_in_chain(info->pNext, type);
    while (link->function != VK_LAYER_LINK_INFO)
        link = (void *)find_in_chain(link->pNext, type);
    next_instance_lookup = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;

    const VkResult result = ((PFN_vkCreateInstance)next_instance_lookup(NULL, "vkCreateInstance"))(
        info, allocator, instance);
    if (result != VK_SUCCESS)
        return result;
    latest_instance = *instance;
    load_next(*instance, NULL);
    gpus_number(*instance);

    const char *const *names = info->ppEnabledExtensionNames;
    const uint32_t count = info->enabledExtensionCount;
    report->has_surface_extension = has_name(names, count, "VK_KHR_xcb_surface") ||
                                    has_name(names, count, "VK_KHR_xlib_surface");
    report->asked_for_validation =
        has_name(info->ppEnabledLayerNames, info->enabledLayerCount, "VK_LAYER_KHRONOS_validation");
    tally_made(&report->instances);
    return VK_SUCCESS;
}

static void hook_DestroyInstance(VkInstance instance, const VkAllocationCallbacks *allocator)
{
    report->instances.alive--;
    next.DestroyInstance(instance, allocator);
}

// lavapipe has one queue and no portability subset, whatever the program was told.
static VkResult create_real_device(VkPhysicalDevice gpu, VkDeviceCreateInfo info,
                                   const VkAllocationCallbacks *allocator, VkDevice *device)
{
    const char **names = allocate(info.enabledExtensionCount, sizeof *names);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < info.enabledExtensionCount; i++)
        if (strcmp(info.ppEnabledExtensionNames[i], PORTABILITY_SUBSET) != 0)
            names[kept++] = info.ppEnabledExtensionNames[i];
    const float priority = 1.0f;
    const VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueCount = 1,
        .pQueuePriorities = &priority,
    };
    info.enabledExtensionCount = kept;
    info.ppEnabledExtensionNames = names;
    info.queueCreateInfoCount = 1;
    info.pQueueCreateInfos = &queue;

    const VkResult result = ((PFN_vkCreateDevice)next_instance_lookup(
        latest_instance, "vkCreateDevice"))(gpu, &info, allocator, device);
    free(names);
    return result;
}

static VkResult hook_CreateDevice(VkPhysicalDevice gpu, const VkDeviceCreateInfo *info,
                                  const VkAllocationCallbacks *allocator, VkDevice *device)
{
    if (out_of_memory("vkCreateDevice"))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (!gpus_note_device(gpu, info))
        return VK_ERROR_INITIALIZATION_FAILED;

    const VkStructureType type = VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO;
    VkLayerDeviceCreateInfo *link = (void *)find_in_chain(info->pNext, type);
    while (link->function != VK_LAYER_LINK_INFO)
        link = (void *)find_in_chain(link->pNext, type);
    next_device_lookup = link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;

    const VkResult result = create_real_device(gpu, *info, allocator, device);
    if (result != VK_SUCCESS)
        return result;
    load_next(NULL, *device);
    report->device_has_swapchain =
        has_name(info->ppEnabledExtensionNames, info->enabledExtensionCount,
                 VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    tally_made(&report->devices);
    return VK_SUCCESS;
}

static void hook_DestroyDevice(VkDevice device, const VkAllocationCallbacks *allocator)
{
    report->devices.alive--;
    queues_forget(device);
    next.DestroyDevice(device, allocator);
}

static PFN_vkVoidFunction hook_GetInstanceProcAddr(VkInstance instance, const char *name);
static PFN_vkVoidFunction hook_GetDeviceProcAddr(VkDevice device, const char *name);

static const Hook chain_hooks[] = {
    HOOK(GetInstanceProcAddr),
    HOOK(GetDeviceProcAddr),
    HOOK(CreateInstance),
    HOOK(DestroyInstance),
    HOOK(CreateDevice),
    HOOK(DestroyDevice),
    {0},
};

// A hook also serves the KHR name of the same function.
static PFN_vkVoidFunction find_in(const Hook *hooks, const char *name)
{
    for (; hooks->name; hooks++) {
        const size_t length = strlen(hooks->name);
        if (strncmp(name, hooks->name, length) == 0 &&
            (name[length] == '\0' || strcmp(name + length, "KHR") == 0))
            return hooks->function;
    }
    return NULL;
}

static PFN_vkVoidFunction hook_or(PFN_vkVoidFunction real, const char *name)
{
    const Hook *const lists[] = {chain_hooks,     gpu_hooks,     surface_hooks,
                                 swapchain_hooks, present_hooks, queue_hooks,
                                 sync_hooks,      object_hooks,  transition_hooks};
    for (uint32_t i = 0; real && i < COUNT_OF(lists); i++) {
        const PFN_vkVoidFunction hook = find_in(lists[i], name);
        if (hook)
            return hook;
    }
    return real;
}

static PFN_vkVoidFunction hook_GetInstanceProcAddr(VkInstance instance, const char *name)
{
    const PFN_vkVoidFunction own = find_in(chain_hooks, name);
    if (own || !instance)
        return own;
    return hook_or(next_instance_lookup(instance, name), name);
}

static PFN_vkVoidFunction hook_GetDeviceProcAddr(VkDevice device, const char *name)
{
    return hook_or(next_device_lookup(device, name), name);
}

__attribute__((visibility("default"))) VkResult
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *pVersionStruct)
{
    pVersionStruct->loaderLayerInterfaceVersion = 2;
    pVersionStruct->pfnGetInstanceProcAddr = hook_GetInstanceProcAddr;
    pVersionStruct->pfnGetDeviceProcAddr = hook_GetDeviceProcAddr;
    pVersionStruct->pfnGetPhysicalDeviceProcAddr = NULL;
    return VK_SUCCESS;
}
