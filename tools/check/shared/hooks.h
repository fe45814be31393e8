// Standing in for Vulkan's functions: hook_X stands in for vkX.
#pragma once

#include <stdbool.h>
#include <vulkan/vulkan.h>
#include <xcb/xcb.h>

#include <vulkan/vulkan_xcb.h>

#define EXPORTED __attribute__((visibility("default")))

typedef struct {
    const char *name;
    PFN_vkVoidFunction function;
} Hook;

// clang-format off
#define HOOK(name) {"vk" #name, (PFN_vkVoidFunction)hook_##name}
// clang-format on

// Each list ends with a NULL name, and `lists` with NULL. A hook also serves the KHR and EXT names
// of a function that was promoted to core.
PFN_vkVoidFunction hook_named(const Hook *const *lists, const char *name);
bool hook_is_named(const Hook *hook, const char *name);

// The function under any of those names, or `known` if this instance or device has none.
PFN_vkVoidFunction instance_function(PFN_vkGetInstanceProcAddr lookup, VkInstance instance,
                                     const char *name, PFN_vkVoidFunction known);
PFN_vkVoidFunction device_function(PFN_vkGetDeviceProcAddr lookup, VkDevice device,
                                   const char *name, PFN_vkVoidFunction known);

// Vulkan's two-call way of returning a list.
VkResult return_list(const void *items, uint32_t length, size_t size, uint32_t *count, void *out);
const void *find_in_chain(const void *chain, VkStructureType type);
bool has_name(const char *const *names, uint32_t count, const char *name);

// As in vulkan_xlib.h, which would need Xlib's headers.
typedef struct {
    VkStructureType sType;
    const void *pNext;
    VkFlags flags;
    void *display;
    unsigned long window;
} XlibSurfaceCreateInfo;
typedef VkBool32 (*PFN_vkGetPhysicalDeviceXlibPresentationSupportKHR)(VkPhysicalDevice, uint32_t,
                                                                      void *, unsigned long);
typedef VkResult (*PFN_vkCreateXlibSurfaceKHR)(VkInstance, const XlibSurfaceCreateInfo *,
                                               const VkAllocationCallbacks *, VkSurfaceKHR *);
