// The loader's own lists, which no layer sees. This library is preloaded, so these functions stand
// in front of the loader's.
#include "rules.h"

#include <dlfcn.h>

// One that the program opened for itself is not next in line, and may still send its calls here.
static void *loader(void)
{
    static void *library;
    if (!library)
        library = dlopen("libvulkan.so.1", RTLD_LAZY | RTLD_NOLOAD);
    return library ? library : RTLD_NEXT;
}

static VkResult note_loaders_list(const char *call, Topic list, VkResult result,
                                  const uint32_t *count, const void *array)
{
    if (!seen || this_call.name)
        return result;
    ENTER(call);
    note_list(list, result, count, array);
    return result;
}

EXPORTED VkResult vkEnumerateInstanceLayerProperties(uint32_t *pPropertyCount,
                                                     VkLayerProperties *pProperties)
{
    const VkResult result =
        FOUND_IN(loader(), vkEnumerateInstanceLayerProperties)(pPropertyCount, pProperties);
    return note_loaders_list(__func__, SHORT_LAYERS, result, pPropertyCount, pProperties);
}

EXPORTED VkResult vkEnumerateInstanceExtensionProperties(const char *pLayerName,
                                                         uint32_t *pPropertyCount,
                                                         VkExtensionProperties *pProperties)
{
    const VkResult result = FOUND_IN(loader(), vkEnumerateInstanceExtensionProperties)(
        pLayerName, pPropertyCount, pProperties);
    return note_loaders_list(__func__, SHORT_INSTANCE_EXTENSIONS, result, pPropertyCount,
                             pProperties);
}
