// The way to lavapipe, and to the shared memory.
#include "driver.h"

#include <dlfcn.h>
#include <stdio.h>
#include <vulkan/vk_icd.h>

Real real;
const Orders *orders;
const Driver *driver;
Simulated *simulated;

bool real_open(uint32_t *interface_version)
{
    LOCKED();
    Shared *shared = link_open();
    if (!shared)
        return false;
    if (!simulated && shared->orders.on_screen) { // a debugger may run the program many times
        const bool glfw_is_overridden = shared->simulated.glfw_is_overridden;
        shared->simulated = (Simulated){.glfw_is_overridden = glfw_is_overridden};
    }
    orders = &shared->orders;
    driver = &orders->driver;
    simulated = &shared->simulated;

    void *library = dlopen(orders->real_driver, RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        return false;
    const PFN_vkNegotiateLoaderICDInterfaceVersion negotiate =
        (PFN_vkNegotiateLoaderICDInterfaceVersion)function_in(
            library, "vk_icdNegotiateLoaderICDInterfaceVersion");
    real.GetInstanceProcAddr =
        (PFN_vkGetInstanceProcAddr)function_in(library, "vk_icdGetInstanceProcAddr");
    simulated->loaded =
        negotiate && real.GetInstanceProcAddr && negotiate(interface_version) == VK_SUCCESS;
    return simulated->loaded;
}

void real_load_instance(VkInstance instance)
{
    LOCKED();
#define X(name)                                                                                    \
    real.name = (PFN_vk##name)instance_function(real.GetInstanceProcAddr, instance, "vk" #name,    \
                                                (PFN_vkVoidFunction)real.name);
    INSTANCE_CALLS(X)
#undef X
}

void real_load_device(VkDevice device)
{
    LOCKED();
#define X(name)                                                                                    \
    real.name = (PFN_vk##name)device_function(real.GetDeviceProcAddr, device, "vk" #name,          \
                                              (PFN_vkVoidFunction)real.name);
    DEVICE_CALLS(X)
#undef X
}
