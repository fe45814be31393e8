// Chooses a GPU, and makes the device with its queues, pools and fences.
#include "own.h"

#define NONE UINT32_MAX

static bool gpu_offers(VkPhysicalDevice gpu, const char *wanted)
{
    FETCH(VkExtensionProperties, have, vkEnumerateDeviceExtensionProperties, gpu, NULL);
    bool found = offers(have, have_n, wanted);
    free(have);
    return found;
}

static void pick_families(Own *o)
{
    uint32_t count = 0;
    vkGetPhysicalDeviceQueueFamilyProperties(o->gpu, &count, NULL);
    VkQueueFamilyProperties *all = zeroed(count, sizeof *all);
    vkGetPhysicalDeviceQueueFamilyProperties(o->gpu, &count, all);
    o->family[DRAW] = o->family[SHOW] = NONE;
    while (count--) {
        VkBool32 shows, draws = all[count].queueFlags & VK_QUEUE_GRAPHICS_BIT;
        MUST(vkGetPhysicalDeviceSurfaceSupportKHR, o->gpu, count, o->surface, &shows);
        if (draws)
            o->family[DRAW] = count;
        if (shows) {
            o->family[SHOW] = count;
            // A family that can only present cannot run the barrier that takes an image over.
            o->hand_over =
                !draws && all[count].queueFlags & (VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT);
        }
        if (draws && shows)
            break;
    }
    free(all);
}

static bool needs(bool met, const VkPhysicalDeviceProperties *about, const char *thing)
{
    if (!met)
        fprintf(stderr, "Passing over %s: it lacks %s.\n", about->deviceName, thing);
    return met;
}

// Zero means unusable.
static int merit(Own *o, const VkPhysicalDeviceProperties *about)
{
    pick_families(o);
    bool usable = needs(o->family[DRAW] != NONE, about, "a graphics queue");
    usable &= needs(o->family[SHOW] != NONE, about, "a queue that can present to the window");
    usable &= needs(gpu_offers(o->gpu, "VK_KHR_swapchain"), about, "VK_KHR_swapchain");
    if (!usable)
        return 0;
    uint32_t formats = 0, modes = 0;
    MUST(vkGetPhysicalDeviceSurfaceFormatsKHR, o->gpu, o->surface, &formats, NULL);
    MUST(vkGetPhysicalDeviceSurfacePresentModesKHR, o->gpu, o->surface, &modes, NULL);
    if (!needs(formats && modes, about, "surface formats or present modes"))
        return 0;
    switch (about->deviceType) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU: return 4;
    case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU: return 3;
    case VK_PHYSICAL_DEVICE_TYPE_CPU: return 1;
    default: return 2;
    }
}

static void pick_gpu(Own *o)
{
    FETCH(VkPhysicalDevice, gpus, vkEnumeratePhysicalDevices, o->instance);
    const Own blank = *o;
    int best = 0;
    for (uint32_t i = 0; i < gpus_n; i++) {
        VkPhysicalDeviceProperties about;
        vkGetPhysicalDeviceProperties(gpus[i], &about);
        Own trial = blank;
        trial.gpu = gpus[i];
        if (about.apiVersion < trial.version)
            trial.version = about.apiVersion;
        int score = merit(&trial, &about);
        if (score > best) {
            best = score;
            *o = trial;
        }
    }
    free(gpus);
    if (!best)
        give_up("no usable GPU among the %u that the Vulkan drivers list", gpus_n);
}

static void make_device(Own *o)
{
    const float priority = 0.25f;
    VkDeviceQueueCreateInfo queues[ROLES];
    for (Role r = DRAW; r < ROLES; r++)
        queues[r] = (VkDeviceQueueCreateInfo){TYPE(DEVICE_QUEUE_CREATE_INFO),
                                              .queueFamilyIndex = o->family[r], .queueCount = 1,
                                              .pQueuePriorities = &priority};
    const char *extensions[] = {"VK_KHR_swapchain", "VK_KHR_portability_subset"};
    VkPhysicalDeviceVulkan13Features modern = {TYPE(PHYSICAL_DEVICE_VULKAN_1_3_FEATURES),
                                               .synchronization2 = VK_TRUE};
    VkDeviceCreateInfo info = {TYPE(DEVICE_CREATE_INFO),
                               .pNext = o->version >= VK_API_VERSION_1_3 ? &modern : NULL,
                               .queueCreateInfoCount = o->family[DRAW] == o->family[SHOW] ? 1 : 2,
                               .pQueueCreateInfos = queues,
                               .enabledExtensionCount = gpu_offers(o->gpu, extensions[1]) ? 2 : 1,
                               .ppEnabledExtensionNames = extensions};
    MUST(vkCreateDevice, o->gpu, &info, NULL, &o->device);
}

void gpu_open(Own *o)
{
    pick_gpu(o);
    make_device(o);
    for (Role r = DRAW; r < ROLES; r++) {
        VkDeviceQueueInfo2 queue = {TYPE(DEVICE_QUEUE_INFO_2), .queueFamilyIndex = o->family[r]};
        if (o->version >= VK_API_VERSION_1_1)
            LOOK_UP(o->instance, vkGetDeviceQueue2)(o->device, &queue, &o->queue[r]);
        else
            vkGetDeviceQueue(o->device, o->family[r], 0, &o->queue[r]);
        VkCommandPoolCreateInfo pool = {TYPE(COMMAND_POOL_CREATE_INFO),
                                        .queueFamilyIndex = o->family[r]};
        if (r == DRAW || o->hand_over)
            MUST(vkCreateCommandPool, o->device, &pool, NULL, &o->pool[r]);
    }
    VkFenceCreateInfo fence = {TYPE(FENCE_CREATE_INFO)};
    MUST(vkCreateFence, o->device, &fence, NULL, &o->acquired);
    fence.flags = VK_FENCE_CREATE_SIGNALED_BIT;
    for (int i = 0; i < IN_FLIGHT; i++)
        MUST(vkCreateFence, o->device, &fence, NULL, &o->retired[i]);
}

void gpu_close(Own *o)
{
    for (int i = 0; i < IN_FLIGHT; i++)
        vkDestroyFence(o->device, o->retired[i], NULL);
    vkDestroyFence(o->device, o->acquired, NULL);
    for (Role r = DRAW; r < ROLES; r++)
        vkDestroyCommandPool(o->device, o->pool[r], NULL);
    vkDestroyDevice(o->device, NULL);
}
