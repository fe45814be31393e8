#include "instance.h"

#include "loader.h"
#include "validation.h"

// The extensions to enable, in an array that the caller frees.
static const char **choose_extensions(bool validate, bool portability, uint32_t *count)
{
    // GLFW knows which ones this window system needs.
    const char **required = glfwGetRequiredInstanceExtensions(count);
    if (!required)
        FATAL("no Vulkan driver that can draw to a window.\n"
              "Install your GPU's driver, or mesa-vulkan-drivers to draw on the CPU.");

    const char **names = allocate(*count + 4, sizeof *names); // room for the four below
    memcpy(names, required, *count * sizeof *names);
    if (validate) {
        names[(*count)++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
        names[(*count)++] = VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME;
    }
    if (portability)
        names[(*count)++] = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;

    // On Vulkan 1.0, a portability driver's device depends on this one.
    if (loader_has_extension(VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME))
        names[(*count)++] = VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME;
    return names;
}

static VkInstance create_handle(uint32_t api_version, bool validate)
{
    // The loader hides drivers that are not quite complete, such as MoltenVK, unless asked.
    const bool portability = loader_has_extension(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
    uint32_t extension_count;
    const char **extensions = choose_extensions(validate, portability, &extension_count);
    for (uint32_t i = 0; i < extension_count; i++)
        log_info("Instance extension: %s", extensions[i]);

    const char *const layer = VALIDATION_LAYER;
    const VkApplicationInfo application = {
        .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
        .pApplicationName = "triangle",
        .apiVersion = api_version,
    };
    const VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = validate ? validation_settings() : NULL,
        .flags = portability ? VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR : 0,
        .pApplicationInfo = &application,
        .enabledLayerCount = validate ? 1 : 0,
        .ppEnabledLayerNames = &layer,
        .enabledExtensionCount = extension_count,
        .ppEnabledExtensionNames = extensions,
    };
    VkInstance handle;
    VK_CHECK(vkCreateInstance(&info, NULL, &handle));
    free(extensions);
    return handle;
}

Instance instance_create(uint32_t api_version, const Options *options)
{
    loader_report(options->verbose);
    const bool validate = validation_decide(options->validation);
    Instance instance = {.handle = create_handle(api_version, validate)};
    if (validate)
        instance.messenger = messenger_create(instance.handle);
    return instance;
}

void instance_destroy(const Instance *instance)
{
    if (instance->messenger)
        messenger_destroy(instance->handle, instance->messenger);
    vkDestroyInstance(instance->handle, NULL);
}
