// Names, labels and private data. They take an object of any type, so perhaps a made-up one.
#include "driver.h"

typedef struct Datum {
    uint64_t object;
    VkPrivateDataSlot slot;
    uint64_t value;
    struct Datum *link;
} Datum;

static Datum *data;

static bool is_made_up(VkObjectType type)
{
    return type == VK_OBJECT_TYPE_QUEUE || type == VK_OBJECT_TYPE_SWAPCHAIN_KHR ||
           type == VK_OBJECT_TYPE_SURFACE_KHR;
}

static Datum *find(uint64_t object, VkPrivateDataSlot slot)
{
    Datum *datum = data;
    while (datum && (datum->object != object || datum->slot != slot))
        datum = datum->link;
    return datum;
}

void private_data_forget(const void *handle)
{
    LOCKED();
    for (Datum **at = &data; *at;) {
        Datum *datum = *at;
        if (datum->object == (uintptr_t)handle || datum->slot == handle) {
            *at = datum->link;
            free(datum);
        } else {
            at = &datum->link;
        }
    }
}

static VkResult hook_SetPrivateData(VkDevice device, VkObjectType type, uint64_t object,
                                    VkPrivateDataSlot slot, uint64_t value)
{
    LOCKED();
    if (!is_made_up(type))
        return real.SetPrivateData(device, type, object, slot, value);
    Datum *datum = find(object, slot);
    if (!datum) {
        datum = allocate(1, sizeof *datum);
        *datum = (Datum){.object = object, .slot = slot, .link = data};
        data = datum;
    }
    datum->value = value;
    return VK_SUCCESS;
}

static void hook_GetPrivateData(VkDevice device, VkObjectType type, uint64_t object,
                                VkPrivateDataSlot slot, uint64_t *value)
{
    LOCKED();
    const Datum *datum = find(object, slot);
    if (is_made_up(type))
        *value = datum ? datum->value : 0;
    else
        real.GetPrivateData(device, type, object, slot, value);
}

static void hook_DestroyPrivateDataSlot(VkDevice device, VkPrivateDataSlot slot,
                                        const VkAllocationCallbacks *allocator)
{
    private_data_forget(slot);
    real.DestroyPrivateDataSlot(device, slot, allocator);
}

// Validation, above us, has use for these. lavapipe has none.
static VkResult drop_name(VkDevice device, const void *info)
{
    (void)device, (void)info;
    return VK_SUCCESS;
}

static void drop_label(VkQueue queue)
{
    (void)queue;
}

const Hook label_hooks[] = {
    HOOK(SetPrivateData),
    HOOK(GetPrivateData),
    HOOK(DestroyPrivateDataSlot),
    {"vkSetDebugUtilsObjectNameEXT", (PFN_vkVoidFunction)drop_name},
    {"vkSetDebugUtilsObjectTagEXT", (PFN_vkVoidFunction)drop_name},
    {"vkQueueBeginDebugUtilsLabelEXT", (PFN_vkVoidFunction)drop_label},
    {"vkQueueEndDebugUtilsLabelEXT", (PFN_vkVoidFunction)drop_label},
    {"vkQueueInsertDebugUtilsLabelEXT", (PFN_vkVoidFunction)drop_label},
    {0},
};
