#include "hooks.h"

#include "common.h"

#include <stdio.h>

#define NAME_SIZE 96

static const char *const suffixes[] = {"", "KHR", "EXT"};

bool hook_is_named(const Hook *hook, const char *name)
{
    const size_t length = strlen(hook->name);
    return strncmp(name, hook->name, length) == 0 &&
           has_name(suffixes, COUNT_OF(suffixes), name + length);
}

PFN_vkVoidFunction hook_named(const Hook *const *lists, const char *name)
{
    for (; *lists; lists++)
        for (const Hook *hook = *lists; hook->name; hook++)
            if (hook_is_named(hook, name))
                return hook->function;
    return NULL;
}

PFN_vkVoidFunction instance_function(PFN_vkGetInstanceProcAddr lookup, VkInstance instance,
                                     const char *name, PFN_vkVoidFunction known)
{
    PFN_vkVoidFunction found = NULL;
    for (uint32_t i = 0; !found && i < COUNT_OF(suffixes); i++) {
        char full[NAME_SIZE];
        snprintf(full, sizeof full, "%s%s", name, suffixes[i]);
        found = lookup(instance, full);
    }
    return found ? found : known;
}

PFN_vkVoidFunction device_function(PFN_vkGetDeviceProcAddr lookup, VkDevice device,
                                   const char *name, PFN_vkVoidFunction known)
{
    PFN_vkVoidFunction found = NULL;
    for (uint32_t i = 0; !found && i < COUNT_OF(suffixes); i++) {
        char full[NAME_SIZE];
        snprintf(full, sizeof full, "%s%s", name, suffixes[i]);
        found = lookup(device, full);
    }
    return found ? found : known;
}

VkResult return_list(const void *items, uint32_t length, size_t size, uint32_t *count, void *out)
{
    if (!out || *count > length)
        *count = length;
    if (out)
        memcpy(out, items, *count * size);
    return *count < length ? VK_INCOMPLETE : VK_SUCCESS;
}

const void *find_in_chain(const void *chain, VkStructureType type)
{
    const VkBaseInStructure *item = chain;
    while (item && item->sType != type)
        item = item->pNext;
    return item;
}

bool has_name(const char *const *names, uint32_t count, const char *name)
{
    for (uint32_t i = 0; names && i < count; i++)
        if (names[i] && strcmp(names[i], name) == 0)
            return true;
    return false;
}
