// The layer's place in the loader's chain: instances, devices, and finding functions by name.
#include "rules.h"

#include <stdio.h>
#include <vulkan/vk_layer.h>

#define LAYER_SETTINGS_TYPE ((VkStructureType)1000496000)

typedef struct {
    VkInstance handle;
    VkDebugUtilsMessengerEXT listener;
} Instance;

static void *instances;
static PFN_vkGetDeviceProcAddr next_device_lookup;

static bool enables(const VkInstanceCreateInfo *info, const char *extension)
{
    return has_name(info->ppEnabledExtensionNames, info->enabledExtensionCount, extension);
}

// As in VK_EXT_layer_settings, which older headers lack.
typedef struct {
    const char *layer, *name;
    enum { SETTING_BOOL = 0, SETTING_STRING = 7 } type;
    uint32_t count;
    const void *values;
} LayerSetting;
typedef struct {
    VkBaseInStructure link;
    uint32_t count;
    const LayerSetting *settings;
} LayerSettings;

static bool turns_on_sync_validation(const LayerSetting *setting)
{
    if (!setting->name || !setting->values || setting->count == 0 ||
        !has_name(&setting->layer, 1, VALIDATION_LAYER))
        return false;
    if (strcmp(setting->name, "validate_sync") == 0)
        return setting->type == SETTING_STRING ? has_name(setting->values, 1, "true")
                                               : *(const VkBool32 *)setting->values;
    return strcmp(setting->name, "enables") == 0 && setting->type == SETTING_STRING &&
           has_name(setting->values, setting->count,
                    "VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT");
}

static bool asks_for_sync_validation(const VkInstanceCreateInfo *info)
{
    const VkValidationFeaturesEXT *features =
        find_in_chain(info->pNext, VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT);
    for (uint32_t i = 0; features && features->pEnabledValidationFeatures &&
                         i < features->enabledValidationFeatureCount;
         i++)
        if (features->pEnabledValidationFeatures[i] ==
            VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT)
            return enables(info, VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME);
    const LayerSettings *list = find_in_chain(info->pNext, LAYER_SETTINGS_TYPE);
    for (uint32_t i = 0; list && list->settings && i < list->count; i++)
        if (turns_on_sync_validation(&list->settings[i]))
            return true;
    return false;
}

static void note_wishes(const VkInstanceCreateInfo *info)
{
    program_has_debug_utils |= enables(info, VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    program_has_color_spaces |= enables(info, VK_EXT_SWAPCHAIN_COLOR_SPACE_EXTENSION_NAME);
    program_has_wayland |= enables(info, "VK_KHR_wayland_surface");
    if (has_name(info->ppEnabledLayerNames, info->enabledLayerCount, VALIDATION_LAYER))
        seen->asked_for_validation = true;
    seen->has_surface_extension =
        enables(info, "VK_KHR_xcb_surface") || enables(info, "VK_KHR_xlib_surface");
    const uint32_t version = info->pApplicationInfo ? info->pApplicationInfo->apiVersion : 0;
    seen->gave_version = version != 0;
    seen->has_properties2 = version >= VK_API_VERSION_1_1 ||
                            enables(info, VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME);
    seen->asked_for_sync_validation = asks_for_sync_validation(info);
    seen->chained_messenger =
        find_in_chain(info->pNext, VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT) != NULL;

    // Validation cannot see this, since we enable the extension for our own listener.
    if (!enables(info, VK_EXT_DEBUG_UTILS_EXTENSION_NAME) && seen->chained_messenger)
        found(FOUND_NOT_OFFERED, BROKEN_RULE,
              "chained a debug messenger to its instance without enabling VK_EXT_debug_utils");
}

// Validation needs VK_EXT_debug_utils for our listener. But if the loader, at the end of the chain,
// saw it enabled, it would hand the program that extension's functions. So these two come between.
static PFN_vkGetInstanceProcAddr loaders_lookup;

static VkResult create_without_listener(const VkInstanceCreateInfo *requested,
                                        const VkAllocationCallbacks *allocator, VkInstance *out)
{
    VkInstanceCreateInfo info = *requested;
    const char **names = allocate(info.enabledExtensionCount, sizeof *names);
    info.ppEnabledExtensionNames = names;
    info.enabledExtensionCount = 0;
    for (uint32_t i = 0; i < requested->enabledExtensionCount; i++)
        if (strcmp(requested->ppEnabledExtensionNames[i], VK_EXT_DEBUG_UTILS_EXTENSION_NAME) != 0)
            names[info.enabledExtensionCount++] = requested->ppEnabledExtensionNames[i];
    const VkResult result =
        ((PFN_vkCreateInstance)loaders_lookup(NULL, "vkCreateInstance"))(&info, allocator, out);
    free(names);
    return result;
}

static PFN_vkVoidFunction last_lookup(VkInstance instance, const char *name)
{
    return strcmp(name, "vkCreateInstance") == 0 ? (PFN_vkVoidFunction)create_without_listener
                                                 : loaders_lookup(instance, name);
}

static void hide_listener_from_loader(VkLayerInstanceLink *link)
{
    while (link->pNext)
        link = link->pNext;
    loaders_lookup = link->pfnNextGetInstanceProcAddr;
    link->pfnNextGetInstanceProcAddr = last_lookup;
}

// In the chain, a listener hears what is said while the instance is made and destroyed.
static VkResult create_with_listener(VkInstanceCreateInfo info,
                                     const VkAllocationCallbacks *allocator, VkInstance *out)
{
    const VkDebugUtilsMessengerCreateInfoEXT listener = validation_listener(info.pNext);
    const char **names = allocate(info.enabledExtensionCount + 1, sizeof *names);
    for (uint32_t i = 0; i < info.enabledExtensionCount; i++)
        names[i] = info.ppEnabledExtensionNames[i];
    if (orders->validates) {
        if (!enables(&info, VK_EXT_DEBUG_UTILS_EXTENSION_NAME))
            names[info.enabledExtensionCount++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
        info.ppEnabledExtensionNames = names;
        info.pNext = &listener;
    }
    const VkResult result =
        ((PFN_vkCreateInstance)next.GetInstanceProcAddr(NULL, "vkCreateInstance"))(&info, allocator,
                                                                                   out);
    free(names);
    return result;
}

static void load_instance(VkInstance instance)
{
    LOCKED();
#define X(name)                                                                                    \
    next.name = (PFN_vk##name)instance_function(next.GetInstanceProcAddr, instance, "vk" #name,    \
                                                (PFN_vkVoidFunction)next.name);
    INSTANCE_CALLS(X)
#undef X
}

static VkResult hook_CreateInstance(const VkInstanceCreateInfo *info,
                                    const VkAllocationCallbacks *allocator, VkInstance *out)
{
    if (!findings_open()) {
        fprintf(stderr, "%s works only when triangle-check starts the program\n", RULES_LAYER);
        return VK_ERROR_INITIALIZATION_FAILED;
    }
    is_the_program = true;
    ENTER("vkCreateInstance");
    inspect_structs(info, 1, "VkInstanceCreateInfo", "pCreateInfo");
    note_wishes(info);
    judge_instance_wishes(info);

    const VkStructureType type = VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO;
    VkLayerInstanceCreateInfo *link = (void *)find_in_chain(info->pNext, type);
    while (link->function != VK_LAYER_LINK_INFO)
        link = (void *)find_in_chain(link->pNext, type);
    next.GetInstanceProcAddr = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    seen->layer_below = link->u.pLayerInfo != NULL;
    if (link->u.pLayerInfo && !enables(info, VK_EXT_DEBUG_UTILS_EXTENSION_NAME))
        hide_listener_from_loader(link->u.pLayerInfo);

    const VkResult result = create_with_listener(*info, allocator, out);
    if (result != VK_SUCCESS)
        return result;
    load_instance(*out);
    VkDebugUtilsMessengerEXT listener = VK_NULL_HANDLE;
    const VkDebugUtilsMessengerCreateInfoEXT listener_info = validation_listener(NULL);
    if (orders->validates && next.CreateDebugUtilsMessengerEXT)
        next.CreateDebugUtilsMessengerEXT(*out, &listener_info, NULL, &listener);

    LOCKED();
    ((Instance *)table_add(&instances, *out, sizeof(Instance)))->listener = listener;
    object_made(*out, "VkInstance");
    lists_served();
    tally_made(&seen->instances);
    return VK_SUCCESS;
}

static VkDebugUtilsMessengerEXT forget_instance(VkInstance handle)
{
    LOCKED();
    const Instance *instance = table_find(&instances, handle);
    VkDebugUtilsMessengerEXT listener = instance ? instance->listener : VK_NULL_HANDLE;
    table_remove(&instances, handle);
    return listener;
}

static void hook_DestroyInstance(VkInstance instance, const VkAllocationCallbacks *allocator)
{
    ENTER("vkDestroyInstance");
    VkDebugUtilsMessengerEXT listener = forget_instance(instance);
    if (listener)
        next.DestroyDebugUtilsMessengerEXT(instance, listener, NULL);
    next.DestroyInstance(instance, allocator);
    seen->instances.alive--;
}

static void judge_families(const VkDeviceCreateInfo *info)
{
    for (uint32_t i = 0; info->pQueueCreateInfos && i < info->queueCreateInfoCount; i++)
        if (info->pQueueCreateInfos[i].queueFamilyIndex >= offered_family_count(driver))
            found_with((Clue){.field = "VkDeviceQueueCreateInfo.queueFamilyIndex"},
                       FOUND_NOT_OFFERED, BROKEN_RULE,
                       "asked for a queue of family %u, but the GPU has only %u",
                       info->pQueueCreateInfos[i].queueFamilyIndex, offered_family_count(driver));
}

static void note_device(VkDevice device, const VkDeviceCreateInfo *info)
{
    LOCKED();
#define X(name)                                                                                    \
    next.name = (PFN_vk##name)device_function(next_device_lookup, device, "vk" #name,              \
                                              (PFN_vkVoidFunction)next.name);
    DEVICE_CALLS(X)
#undef X
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++) {
        const uint32_t family = info->pQueueCreateInfos[i].queueFamilyIndex;
        seen->families |= family_bit(family);
        seen->device_draws |= family_is(driver, family, "bg");
        seen->device_presents |= family_presents(driver, simulated->gpu, family);
    }
    seen->device_has_swapchain |=
        has_name(info->ppEnabledExtensionNames, info->enabledExtensionCount,
                 VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    note_fresh_start();
    watch_for_exit(); // to be ahead of the exit handlers that the driver has just added
    object_made(device, "VkDevice");
    lists_served();
    if (orders->in_course) // another program may yet ask, or make a second device
        judge_presenting(seen->device_presents);
    tally_made(&seen->devices);
}

static VkResult hook_CreateDevice(VkPhysicalDevice gpu, const VkDeviceCreateInfo *info,
                                  const VkAllocationCallbacks *allocator, VkDevice *device)
{
    ENTER("vkCreateDevice");
    inspect_structs(info, 1, "VkDeviceCreateInfo", "pCreateInfo");
    const VkStructureType type = VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO;
    VkLayerDeviceCreateInfo *link = (void *)find_in_chain(info->pNext, type);
    while (link->function != VK_LAYER_LINK_INFO)
        link = (void *)find_in_chain(link->pNext, type);
    next_device_lookup = link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;

    judge_families(info);
    judge_device_wishes(info);
    VkPhysicalDeviceProperties properties;
    next.GetPhysicalDeviceProperties(gpu, &properties);
    versions.gpu = properties.apiVersion;
    flush_atom = properties.limits.nonCoherentAtomSize;
    const VkResult result = next.CreateDevice(gpu, info, allocator, device);
    if (result == VK_SUCCESS)
        note_device(*device, info);
    return result;
}

static void hook_DestroyDevice(VkDevice device, const VkAllocationCallbacks *allocator)
{
    ENTER("vkDestroyDevice");
    next.DestroyDevice(device, allocator);
    seen->devices.alive--;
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

// The program gets no function of an extension that only we have enabled.
static PFN_vkVoidFunction hook_or(PFN_vkVoidFunction below, const char *name, bool from_device)
{
    static const Hook *const lists[] = {
        chain_hooks,     validation_hooks, sync_hooks,    wait_hooks,  surface_hooks,
        swapchain_hooks, pass_hooks,       command_hooks, frame_hooks, memory_hooks,
        name_hooks,      shader_hooks,     gpu_hooks,     NULL};
    if (!below || (!program_has_debug_utils && strstr(name, "DebugUtils")))
        return NULL;
    const PFN_vkVoidFunction hook = hook_named(lists, name);
    return guard_for(name, hook ? hook : below, from_device);
}

static PFN_vkVoidFunction hook_GetInstanceProcAddr(VkInstance instance, const char *name)
{
    const PFN_vkVoidFunction own = hook_named((const Hook *const[]){chain_hooks, NULL}, name);
    if (own || !instance)
        return own;
    return hook_or(next.GetInstanceProcAddr(instance, name), name, false);
}

static PFN_vkVoidFunction hook_GetDeviceProcAddr(VkDevice device, const char *name)
{
    return hook_or(next_device_lookup(device, name), name, true);
}

EXPORTED VkResult vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *pVersionStruct)
{
    pVersionStruct->loaderLayerInterfaceVersion = 2;
    pVersionStruct->pfnGetInstanceProcAddr = hook_GetInstanceProcAddr;
    pVersionStruct->pfnGetDeviceProcAddr = hook_GetDeviceProcAddr;
    pVersionStruct->pfnGetPhysicalDeviceProcAddr = NULL;
    return VK_SUCCESS;
}
