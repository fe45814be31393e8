// Surfaces: who makes them, what they are asked, and the order in which they go.
#include "rules.h"

#include "../shared/window.h"

bool program_has_wayland;
static void *surfaces;
static VkSurfaceKHR latest;

Surface *surface_find(VkSurfaceKHR handle)
{
    return table_find(&surfaces, handle);
}

void judge_window_of(const Surface *surface, const char *what)
{
    VkExtent2D size;
    if ((orders->kinds & KIND(FOUND_WINDOW_GONE)) && !window_size(surface->window, &size))
        found(FOUND_WINDOW_GONE, BROKEN_RULE, "destroyed its window before the %s", what);
}

static bool called_by_portable_library(void)
{
    Trace trace;
    trace_here(&trace);
    for (int i = 0; i < trace.depth; i++) {
        const Owner owner = trace.frames[i].owner;
        if (owner == OWNER_GLFW || owner == OWNER_TOOLKIT)
            return true;
        if (owner == OWNER_PROGRAM || owner == OWNER_SYSTEM)
            break;
    }
    return false;
}

static VkResult note_made(VkResult result, const VkSurfaceKHR *handle, uint32_t window)
{
    if (!program_has_wayland && !called_by_portable_library())
        seen->x11_only = true;
    if (result != VK_SUCCESS)
        return result;
    LOCKED();
    ((Surface *)table_add(&surfaces, *handle, sizeof(Surface)))->window = window;
    const Surface *earlier = surface_find(latest);
    if (earlier && earlier->window == window && latest != *handle)
        object_used(latest, "replaced by a new one");
    latest = *handle;
    object_made(*handle, "VkSurfaceKHR");
    note_fresh_start();
    tally_made(&seen->surfaces);
    return result;
}

static VkResult hook_CreateXcbSurfaceKHR(VkInstance instance, const VkXcbSurfaceCreateInfoKHR *info,
                                         const VkAllocationCallbacks *allocator, VkSurfaceKHR *out)
{
    return note_made(next.CreateXcbSurfaceKHR(instance, info, allocator, out), out, info->window);
}

static VkResult hook_CreateXlibSurfaceKHR(VkInstance instance, const XlibSurfaceCreateInfo *info,
                                          const VkAllocationCallbacks *allocator, VkSurfaceKHR *out)
{
    return note_made(next.CreateXlibSurfaceKHR(instance, info, allocator, out), out,
                     (uint32_t)info->window);
}

static void note_destroyed(VkSurfaceKHR handle)
{
    LOCKED();
    const Surface *surface = surface_find(handle);
    if (!surface)
        return;
    seen->surfaces.alive--;
    judge_window_of(surface, "surface");
    if (surface->swapchains > 0)
        found_with(
            object_origin(surface->latest), FOUND_SWAPCHAIN_MISUSE, BROKEN_RULE,
            "destroyed a surface before its swapchain; a retired one has to be destroyed too");
    table_remove(&surfaces, handle);
}

static void hook_DestroySurfaceKHR(VkInstance instance, VkSurfaceKHR surface,
                                   const VkAllocationCallbacks *allocator)
{
    note_destroyed(surface);
    next.DestroySurfaceKHR(instance, surface, allocator);
}

static VkResult hook_GetPhysicalDeviceSurfaceCapabilitiesKHR(VkPhysicalDevice gpu,
                                                             VkSurfaceKHR surface,
                                                             VkSurfaceCapabilitiesKHR *out)
{
    const VkResult result = next.GetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, out);
    LOCKED();
    Surface *known = surface_find(surface);
    if (known && result == VK_SUCCESS)
        known->offered = out->currentExtent;
    return note_result("vkGetPhysicalDeviceSurfaceCapabilitiesKHR", result);
}

static VkResult hook_GetPhysicalDeviceSurfaceFormatsKHR(VkPhysicalDevice gpu, VkSurfaceKHR surface,
                                                        uint32_t *count, VkSurfaceFormatKHR *out)
{
    return note_list_result("vkGetPhysicalDeviceSurfaceFormatsKHR",
                            next.GetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, count, out), out);
}

static VkResult hook_GetPhysicalDeviceSurfacePresentModesKHR(VkPhysicalDevice gpu,
                                                             VkSurfaceKHR surface, uint32_t *count,
                                                             VkPresentModeKHR *out)
{
    return note_list_result("vkGetPhysicalDeviceSurfacePresentModesKHR",
                            next.GetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, count, out),
                            out);
}

const Hook surface_hooks[] = {
    HOOK(CreateXcbSurfaceKHR),
    HOOK(CreateXlibSurfaceKHR),
    HOOK(DestroySurfaceKHR),
    HOOK(GetPhysicalDeviceSurfaceCapabilitiesKHR),
    HOOK(GetPhysicalDeviceSurfaceFormatsKHR),
    HOOK(GetPhysicalDeviceSurfacePresentModesKHR),
    {0},
};
