#include "loader.h"

// Vulkan hands out every list this way: one call for the length, a second for the items.
static VkLayerProperties *list_layers(uint32_t *count)
{
    VK_CHECK(vkEnumerateInstanceLayerProperties(count, NULL));
    VkLayerProperties *layers = allocate(*count, sizeof *layers);
    VK_CHECK(vkEnumerateInstanceLayerProperties(count, layers));
    return layers;
}

static VkExtensionProperties *list_extensions(uint32_t *count)
{
    VK_CHECK(vkEnumerateInstanceExtensionProperties(NULL, count, NULL));
    VkExtensionProperties *extensions = allocate(*count, sizeof *extensions);
    VK_CHECK(vkEnumerateInstanceExtensionProperties(NULL, count, extensions));
    return extensions;
}

bool loader_has_layer(const char *name)
{
    uint32_t count;
    VkLayerProperties *layers = list_layers(&count);
    bool found = false;
    for (uint32_t i = 0; i < count && !found; i++)
        found = strcmp(layers[i].layerName, name) == 0;
    free(layers);
    return found;
}

bool loader_has_extension(const char *name)
{
    uint32_t count;
    VkExtensionProperties *extensions = list_extensions(&count);
    const bool found = extension_is_listed(extensions, count, name);
    free(extensions);
    return found;
}

static uint32_t query_version(void)
{
    // A 1.0 loader lacks this function, so it is looked up by name instead of linked.
    const PFN_vkEnumerateInstanceVersion enumerate_version =
        (PFN_vkEnumerateInstanceVersion)vkGetInstanceProcAddr(NULL, "vkEnumerateInstanceVersion");
    uint32_t version = VK_API_VERSION_1_0;
    if (enumerate_version)
        VK_CHECK(enumerate_version(&version));
    return version;
}

void loader_report(bool verbose)
{
    const uint32_t version = query_version();
    log_info("Vulkan loader: version %u.%u.%u", VK_VERSION_MAJOR(version),
             VK_VERSION_MINOR(version), VK_VERSION_PATCH(version));
    if (!verbose)
        return;

    uint32_t count;
    VkLayerProperties *layers = list_layers(&count);
    for (uint32_t i = 0; i < count; i++)
        log_info("  offers layer %s", layers[i].layerName);
    free(layers);

    VkExtensionProperties *extensions = list_extensions(&count);
    for (uint32_t i = 0; i < count; i++)
        log_info("  offers extension %s", extensions[i].extensionName);
    free(extensions);
}
