// The instance, with validation where it is installed.
#include "own.h"

static const char *const validation = "VK_LAYER_KHRONOS_validation";

bool offers(const VkExtensionProperties *list, uint32_t count, const char *wanted)
{
    while (count--)
        if (!strcmp(list[count].extensionName, wanted))
            return true;
    return false;
}

static bool can_validate(void)
{
    uint32_t count = 0;
    MUST(vkEnumerateInstanceLayerProperties, &count, NULL);
    VkLayerProperties *layers = zeroed(count, sizeof *layers);
    MUST(vkEnumerateInstanceLayerProperties, &count, layers);
    bool found = false;
    while (count--)
        found |= !strcmp(layers[count].layerName, validation);
    free(layers);
    puts(found ? "Validation is on."
               : "Validation is off: install vulkan-validationlayers or the Vulkan SDK.");
    return found;
}

static VKAPI_ATTR VkBool32 VKAPI_CALL relay(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                            VkDebugUtilsMessageTypeFlagsEXT kind,
                                            const VkDebugUtilsMessengerCallbackDataEXT *data,
                                            void *user)
{
    (void)severity, (void)kind, (void)user;
    fprintf(stderr, "%s\n", data->pMessage);
    return VK_FALSE;
}

static const VkDebugUtilsMessengerCreateInfoEXT listener = {
    TYPE(DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT),
    .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
    .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT, .pfnUserCallback = relay};

static const char **pick_extensions(Own *o, VkInstanceCreateInfo *info)
{
    uint32_t n = 0;
    const char **required = glfwGetRequiredInstanceExtensions(&n);
    if (!required)
        give_up(
            "no Vulkan driver can draw to a window; install your GPU's, or mesa-vulkan-drivers");
    const char **all = zeroed(n + 4, sizeof *all);
    memcpy(all, required, n * sizeof *all);
    FETCH(VkExtensionProperties, have, vkEnumerateInstanceExtensionProperties, NULL);
    o->surface2 = offers(have, have_n, "VK_KHR_get_surface_capabilities2");
    if (o->surface2)
        all[n++] = "VK_KHR_get_surface_capabilities2";
    // The portability subset depends on this one when the GPU stops at 1.0.
    if (offers(have, have_n, "VK_KHR_get_physical_device_properties2"))
        all[n++] = "VK_KHR_get_physical_device_properties2";
    if (offers(have, have_n, "VK_KHR_portability_enumeration")) {
        all[n++] = "VK_KHR_portability_enumeration";
        info->flags |= VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    }
    if (info->enabledLayerCount)
        all[n++] = "VK_EXT_debug_utils";
    free(have);
    info->enabledExtensionCount = n;
    info->ppEnabledExtensionNames = all;
    return all;
}

void instance_open(Own *o)
{
    o->version = VK_API_VERSION_1_0;
    PFN_vkEnumerateInstanceVersion ask = LOOK_UP(NULL, vkEnumerateInstanceVersion);
    if (ask)
        insist(ask(&o->version), "vkEnumerateInstanceVersion");
    if (o->version > VK_API_VERSION_1_3)
        o->version = VK_API_VERSION_1_3;
    bool validate = can_validate();
    VkApplicationInfo about = {TYPE(APPLICATION_INFO), .apiVersion = o->version};
    VkInstanceCreateInfo info = {TYPE(INSTANCE_CREATE_INFO), .pNext = validate ? &listener : NULL,
                                 .pApplicationInfo = &about, .enabledLayerCount = validate,
                                 .ppEnabledLayerNames = &validation};
    const char **extensions = pick_extensions(o, &info);
    MUST(vkCreateInstance, &info, NULL, &o->instance);
    free(extensions);
    if (validate)
        insist(LOOK_UP(o->instance, vkCreateDebugUtilsMessengerEXT)(o->instance, &listener, NULL,
                                                                    &o->messenger),
               "vkCreateDebugUtilsMessengerEXT");
}

void instance_close(Own *o)
{
    vkDestroySurfaceKHR(o->instance, o->surface, NULL);
    if (o->messenger)
        LOOK_UP(o->instance, vkDestroyDebugUtilsMessengerEXT)(o->instance, o->messenger, NULL);
    vkDestroyInstance(o->instance, NULL);
}
