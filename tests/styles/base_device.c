// The instance, the choice of GPU and queues, and the device.
#include "base.h"

#include <string.h>

#define NO_FAMILY UINT32_MAX
#define PORTABILITY_SUBSET "VK_KHR_portability_subset"

App app;
Calls calls = {
    .list_gpus = vkEnumeratePhysicalDevices,
    .get_queue = vkGetDeviceQueue,
    .get_capabilities = vkGetPhysicalDeviceSurfaceCapabilitiesKHR,
    .get_formats = vkGetPhysicalDeviceSurfaceFormatsKHR,
    .create_swapchain = vkCreateSwapchainKHR,
};

typedef struct {
    VkPhysicalDevice gpu;
    int rank;
    uint32_t work, present, side, side_index;
    bool present_records;
} Choice;

// Asks the instance when there is no GPU.
static VkResult list_extensions(VkPhysicalDevice gpu, uint32_t *count, VkExtensionProperties *list)
{
    if (gpu)
        return CHECK(vkEnumerateDeviceExtensionProperties(gpu, NULL, count, list));
    return CHECK(vkEnumerateInstanceExtensionProperties(NULL, count, list));
}

static bool has_extension(VkPhysicalDevice gpu, const char *name)
{
    uint32_t count = 0;
    list_extensions(gpu, &count, NULL);
    VkExtensionProperties *list = allocate(count, sizeof *list);
    list_extensions(gpu, &count, list);
    bool found = false;
    for (uint32_t i = 0; i < count; i++)
        found |= strcmp(list[i].extensionName, name) == 0;
    free(list);
    return found;
}

static bool has_layer(const char *name)
{
    uint32_t count = 0;
    CHECK(vkEnumerateInstanceLayerProperties(&count, NULL));
    VkLayerProperties *list = allocate(count, sizeof *list);
    CHECK(vkEnumerateInstanceLayerProperties(&count, list));
    bool found = false;
    for (uint32_t i = 0; i < count; i++)
        found |= strcmp(list[i].layerName, name) == 0;
    free(list);
    return found;
}

static uint32_t instance_version(void)
{
    // A 1.0 loader does not have this function.
    PFN_vkEnumerateInstanceVersion vkEnumerateInstanceVersion =
        (PFN_vkEnumerateInstanceVersion)vkGetInstanceProcAddr(NULL, "vkEnumerateInstanceVersion");
    uint32_t version = VK_API_VERSION_1_0;
    if (vkEnumerateInstanceVersion)
        CHECK(vkEnumerateInstanceVersion(&version));
    return version;
}

void instance_open(const Needs *needs, const char *const *window_extensions, uint32_t count)
{
    app.needs = *needs;
    if (!needs->version)
        app.needs.version = VK_API_VERSION_1_0;
    if (!needs->queue_flags)
        app.needs.queue_flags = VK_QUEUE_GRAPHICS_BIT;
    if (!needs->usage)
        app.needs.usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    if (instance_version() < app.needs.version)
        fail("the loader is older than Vulkan 1.%u", VK_API_VERSION_MINOR(app.needs.version));

    const char **extensions = allocate(count + 3, sizeof *extensions);
    memcpy(extensions, window_extensions, count * sizeof *extensions);
    if (needs->instance_extension)
        extensions[count++] = needs->instance_extension;
    for (uint32_t i = 0; i < count; i++)
        if (!has_extension(NULL, extensions[i]))
            fail("no Vulkan driver offers %s", extensions[i]);
    bool portability = has_extension(NULL, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
    if (portability)
        extensions[count++] = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
    // The portability subset depends on this one.
    if (has_extension(NULL, VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME))
        extensions[count++] = VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME;

    const char *layer = "VK_LAYER_KHRONOS_validation";
    bool validate = needs->validate && has_layer(layer);
    if (needs->validate && !validate)
        fprintf(stderr, "The validation layer is not installed; going on without it.\n");
    VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                     .pApplicationName = needs->name,
                                     .apiVersion = app.needs.version};
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .flags = portability ? VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR : 0,
        .pApplicationInfo = &application,
        .enabledLayerCount = validate ? 1 : 0,
        .ppEnabledLayerNames = &layer,
        .enabledExtensionCount = count,
        .ppEnabledExtensionNames = extensions,
    };
    CHECK(vkCreateInstance(&info, NULL, &app.instance));
    free(extensions);
}

static bool presents(VkPhysicalDevice gpu, uint32_t family, const VkSurfaceKHR *surfaces,
                     uint32_t count)
{
    VkBool32 supported = VK_TRUE;
    for (uint32_t i = 0; i < count && supported; i++)
        CHECK(vkGetPhysicalDeviceSurfaceSupportKHR(gpu, family, surfaces[i], &supported));
    return supported;
}

// Graphics and compute families can transfer whether or not they say so.
static bool can_transfer(VkQueueFamilyProperties family)
{
    return family.queueFlags &
           (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT);
}

static void choose_side(Choice *choice, const VkQueueFamilyProperties *families, uint32_t count)
{
    SideQueue wanted = app.needs.side_queue;
    choice->side = choice->work;
    if (wanted == SIDE_NONE)
        return;
    if (wanted == SIDE_ANY && families[choice->work].queueCount > 1) {
        choice->side_index = 1;
        return;
    }
    for (uint32_t i = 0; i < count; i++) {
        bool general = families[i].queueFlags & (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT);
        if (i != choice->work && can_transfer(families[i]) && (wanted == SIDE_ANY || !general))
            choice->side = i;
    }
}

// Returns what the GPU lacks, or NULL.
static const char *choose_queues(Choice *choice, const VkSurfaceKHR *surfaces,
                                 uint32_t surface_count)
{
    uint32_t count = 0;
    vkGetPhysicalDeviceQueueFamilyProperties(choice->gpu, &count, NULL);
    VkQueueFamilyProperties *families = allocate(count, sizeof *families);
    vkGetPhysicalDeviceQueueFamilyProperties(choice->gpu, &count, families);
    choice->work = choice->present = NO_FAMILY;
    for (uint32_t i = 0; i < count; i++) {
        bool works = families[i].queueFlags & app.needs.queue_flags;
        bool shows = presents(choice->gpu, i, surfaces, surface_count);
        if (works)
            choice->work = i;
        if (shows)
            choice->present = i;
        if (works && shows)
            break;
    }
    const char *lack = NULL;
    if (choice->work == NO_FAMILY) {
        lack =
            app.needs.queue_flags & VK_QUEUE_GRAPHICS_BIT ? "a graphics queue" : "a compute queue";
    } else if (choice->present == NO_FAMILY) {
        lack = "a queue that can present to the window";
    } else {
        choice->present_records = can_transfer(families[choice->present]);
        choose_side(choice, families, count);
    }
    free(families);
    return lack;
}

static int rank_of(VkPhysicalDeviceType type)
{
    switch (type) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU: return 4;
    case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU: return 3;
    case VK_PHYSICAL_DEVICE_TYPE_CPU: return 1;
    default: return 2;
    }
}

static Choice choose_gpu(const VkSurfaceKHR *surfaces, uint32_t surface_count)
{
    uint32_t count = 0;
    check(calls.list_gpus(app.instance, &count, NULL), "vkEnumeratePhysicalDevices");
    VkPhysicalDevice *gpus = allocate(count, sizeof *gpus);
    check(calls.list_gpus(app.instance, &count, gpus), "vkEnumeratePhysicalDevices");
    char version[32];
    snprintf(version, sizeof version, "Vulkan 1.%u", VK_API_VERSION_MINOR(app.needs.version));
    Choice best = {0};
    for (uint32_t i = 0; i < count; i++) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(gpus[i], &properties);
        Choice choice = {.gpu = gpus[i], .rank = rank_of(properties.deviceType)};
        const char *lack;
        if (properties.apiVersion < app.needs.version)
            lack = version;
        else if (!has_extension(gpus[i], VK_KHR_SWAPCHAIN_EXTENSION_NAME))
            lack = VK_KHR_SWAPCHAIN_EXTENSION_NAME;
        else
            lack = choose_queues(&choice, surfaces, surface_count);
        if (lack)
            fprintf(stderr, "%s lacks %s.\n", properties.deviceName, lack);
        else if (choice.rank > best.rank)
            best = choice;
    }
    free(gpus);
    if (!best.gpu)
        fail("no usable GPU among %u", count);
    return best;
}

static Queue get_queue(uint32_t family, uint32_t index)
{
    Queue queue = {.family = family};
    calls.get_queue(app.device, family, index, &queue.handle);
    return queue;
}

void device_open(const VkSurfaceKHR *surfaces, uint32_t count)
{
    Choice choice = choose_gpu(surfaces, count);
    app.gpu = choice.gpu;
    // A family that can only present cannot record the barrier that takes an image over.
    app.hands_over = app.needs.exclusive && choice.work != choice.present && choice.present_records;

    uint32_t families[3] = {choice.work};
    uint32_t family_count = 1;
    if (choice.present != choice.work)
        families[family_count++] = choice.present;
    if (choice.side != choice.work && choice.side != choice.present)
        families[family_count++] = choice.side;
    const float priorities[] = {1.0F, 0.5F};
    VkDeviceQueueCreateInfo queues[3];
    for (uint32_t i = 0; i < family_count; i++)
        queues[i] = (VkDeviceQueueCreateInfo){
            .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
            .queueFamilyIndex = families[i],
            .queueCount = families[i] == choice.side ? choice.side_index + 1 : 1,
            .pQueuePriorities = priorities,
        };
    const char *extensions[] = {VK_KHR_SWAPCHAIN_EXTENSION_NAME, PORTABILITY_SUBSET};
    VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        // The styles ask only for features that their Vulkan version makes mandatory.
        .pNext = app.needs.features,
        .queueCreateInfoCount = family_count,
        .pQueueCreateInfos = queues,
        .enabledExtensionCount = has_extension(app.gpu, PORTABILITY_SUBSET) ? 2 : 1,
        .ppEnabledExtensionNames = extensions,
    };
    CHECK(vkCreateDevice(app.gpu, &info, NULL, &app.device));
    app.work = get_queue(choice.work, 0);
    app.present = get_queue(choice.present, 0);
    app.side = get_queue(choice.side, choice.side_index);
}
