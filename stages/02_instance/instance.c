#include "instance.h"

#include "report.h"

// A driver does not check its arguments. This layer does, and reports to a messenger.
static const char *const validation_layer = "VK_LAYER_KHRONOS_validation";

static bool can_validate(void)
{
    // Vulkan hands out every list this way: one call for the length, a second for the items.
    uint32_t count;
    VK_CHECK(vkEnumerateInstanceLayerProperties(&count, NULL));
    VkLayerProperties *layers = allocate(count, sizeof *layers);
    VK_CHECK(vkEnumerateInstanceLayerProperties(&count, layers));
    bool found = false;
    for (uint32_t i = 0; i < count && !found; i++)
        found = strcmp(layers[i].layerName, validation_layer) == 0;
    free(layers);
    if (!found)
        log_warning("no validation layer, so mistakes go unseen.\n%s",
                    check_loader_advice("layer"));
    return found;
}

static VKAPI_ATTR VkBool32 VKAPI_CALL
on_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
           const VkDebugUtilsMessengerCallbackDataEXT *message, void *user_data)
{
    (void)types, (void)user_data;
    log_validation(severity, message); // a breakpoint here stops inside the faulty call
    return VK_FALSE;                   // VK_TRUE would make that call fail
}

// GENERAL is left out of the types: it is mostly the loader remarking on other drivers.
static const VkDebugUtilsMessengerCreateInfoEXT messenger_info = {
    .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
    .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
    .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                   VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
    .pfnUserCallback = on_message,
};

static void add_validation(VkInstanceCreateInfo *info, const char **extensions)
{
    info->enabledLayerCount = 1;
    info->ppEnabledLayerNames = &validation_layer;
    extensions[info->enabledExtensionCount++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    extensions[info->enabledExtensionCount++] = VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME;

    // The search for races on the GPU is off unless asked for. These two are static because
    // `info` points to them after this function has returned.
    static const VkValidationFeatureEnableEXT synchronization =
        VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    static const VkValidationFeaturesEXT features = {
        .sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
        .pNext = &messenger_info, // hears the instance being created and destroyed; no other can
        .enabledValidationFeatureCount = 1,
        .pEnabledValidationFeatures = &synchronization,
    };
    info->pNext = &features;
}

static VkDebugUtilsMessengerEXT create_messenger(VkInstance instance)
{
    // The loader does not export this extension's functions, so they are looked up by name.
    PFN_vkVoidFunction found = vkGetInstanceProcAddr(instance, "vkCreateDebugUtilsMessengerEXT");
    PFN_vkCreateDebugUtilsMessengerEXT create = (PFN_vkCreateDebugUtilsMessengerEXT)found;
    VkDebugUtilsMessengerEXT messenger;
    VK_CHECK(create(instance, &messenger_info, NULL, &messenger));
    return messenger;
}

static void add_portability(VkInstanceCreateInfo *info, const char **extensions)
{
    uint32_t count;
    VK_CHECK(vkEnumerateInstanceExtensionProperties(NULL, &count, NULL));
    VkExtensionProperties *offered = allocate(count, sizeof *offered);
    VK_CHECK(vkEnumerateInstanceExtensionProperties(NULL, &count, offered));

    // The loader hides drivers that are not quite complete, such as MoltenVK, unless asked.
    const char *enumeration = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
    if (extension_is_listed(offered, count, enumeration)) {
        extensions[info->enabledExtensionCount++] = enumeration;
        info->flags |= VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    }
    // On Vulkan 1.0, such a driver depends on this one too.
    const char *properties2 = VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME;
    if (extension_is_listed(offered, count, properties2))
        extensions[info->enabledExtensionCount++] = properties2;
    free(offered);
}

Instance instance_create(uint32_t api_version, const Options *options)
{
    report_loader(options);

    // GLFW knows which extensions this window system needs.
    uint32_t count;
    const char **required = glfwGetRequiredInstanceExtensions(&count);
    if (!required)
        FATAL("no Vulkan driver that can draw to a window.\n%s", check_loader_advice("driver"));
    const char **extensions = allocate(count + 4, sizeof *extensions); // each add_ may append two
    memcpy(extensions, required, count * sizeof *extensions);

    const VkApplicationInfo application = {
        .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
        .pApplicationName = "triangle",
        .apiVersion = api_version,
    };
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pApplicationInfo = &application,
        .enabledExtensionCount = count,
        .ppEnabledExtensionNames = extensions,
    };
    const bool validate = options->validation && can_validate();
    if (validate)
        add_validation(&info, extensions);
    add_portability(&info, extensions);
    report_instance(&info);

    Instance instance = {0};
    VK_CHECK(vkCreateInstance(&info, NULL, &instance.handle));
    free(extensions);
    if (validate)
        instance.messenger = create_messenger(instance.handle);
    return instance;
}

void instance_destroy(const Instance *instance)
{
    if (instance->messenger) {
        PFN_vkVoidFunction found =
            vkGetInstanceProcAddr(instance->handle, "vkDestroyDebugUtilsMessengerEXT");
        PFN_vkDestroyDebugUtilsMessengerEXT destroy = (PFN_vkDestroyDebugUtilsMessengerEXT)found;
        destroy(instance->handle, instance->messenger, NULL);
    }
    vkDestroyInstance(instance->handle, NULL);
}
