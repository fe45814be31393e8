#include "validation.h"

#include "loader.h"

static VKAPI_ATTR VkBool32 VKAPI_CALL
on_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
           const VkDebugUtilsMessengerCallbackDataEXT *message, void *user_data)
{
    (void)types;
    (void)user_data;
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

bool validation_decide(bool wanted)
{
    const bool on = wanted && loader_has_layer(VALIDATION_LAYER);
    if (wanted && !on)
        log_warning("the validation layer is not installed, so mistakes will go unreported. "
                    "Install vulkan-validationlayers or the Vulkan SDK.");
    log_info("Validation: %s", on ? "on" : "off");
    return on;
}

const void *validation_settings(void)
{
    // The search for races on the GPU is off unless asked for.
    static const VkValidationFeatureEnableEXT synchronization =
        VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;

    // A messenger chained here hears the instance being created and destroyed; no other can.
    static const VkValidationFeaturesEXT features = {
        .sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
        .pNext = &messenger_info,
        .enabledValidationFeatureCount = 1,
        .pEnabledValidationFeatures = &synchronization,
    };
    return &features;
}

VkDebugUtilsMessengerEXT messenger_create(VkInstance instance)
{
    // The loader does not export this extension's functions, so they are looked up by name.
    const PFN_vkVoidFunction found =
        vkGetInstanceProcAddr(instance, "vkCreateDebugUtilsMessengerEXT");
    const PFN_vkCreateDebugUtilsMessengerEXT create_messenger =
        (PFN_vkCreateDebugUtilsMessengerEXT)found;
    VkDebugUtilsMessengerEXT messenger;
    VK_CHECK(create_messenger(instance, &messenger_info, NULL, &messenger));
    return messenger;
}

void messenger_destroy(VkInstance instance, VkDebugUtilsMessengerEXT messenger)
{
    const PFN_vkVoidFunction found =
        vkGetInstanceProcAddr(instance, "vkDestroyDebugUtilsMessengerEXT");
    const PFN_vkDestroyDebugUtilsMessengerEXT destroy_messenger =
        (PFN_vkDestroyDebugUtilsMessengerEXT)found;
    destroy_messenger(instance, messenger, NULL);
}
