// What the program asks about a GPU, and what it takes for granted.
#include "rules.h"

#include "../shared/optional.h"

#define ASK_FIRST(query)                                                                           \
    "Ask " query " first. If it is missing, do without it or pass over that GPU, and say so."

Versions versions;
Stack made_device;
static bool asked_who_presents;
static Stack listed_families;

void note_families_listed(void)
{
    LOCKED();
    listed_families = stack_of_call();
}

void note_asked_who_presents(void)
{
    asked_who_presents = true;
}

void judge_presenting(bool can_present)
{
    LOCKED();
    if (can_present || asked_who_presents)
        return;
    const bool listed = listed_families.depth > 0;
    found_with((Clue){.other = listed ? &listed_families : &made_device,
                      .role = listed ? "the families are listed here, and none is asked"
                                     : "the families are taken here, and none was asked",
                      .should = "Ask vkGetPhysicalDeviceSurfaceSupportKHR about each family of "
                                "each GPU. One that draws need not present.",
                      .other_first = true},
               FOUND_NOT_OFFERED, BROKEN_RULE,
               "never asked which queue family can present, and took one that cannot present to "
               "its window");
}

void judge_surface_query(void)
{
    bool gpu_presents = false;
    for (uint32_t family = 0; family < offered_family_count(driver); family++)
        gpu_presents |= family_presents(driver, simulated->gpu, family);
    judge_presenting(seen->devices.made == 0 || gpu_presents);
}

// A structure of features that comes back filled shows that its extension is there.
static void judge_extensions(const char *const *names, uint32_t count, bool of_device)
{
    for (uint32_t i = 0; names && i < count; i++)
        seen->enabled_optional |= names[i] && extension_is_optional(names[i], of_device);
    const char *lacked = lacked_extension(driver, names, count, of_device);
    if (!lacked || (of_device && simulated->asked_about_extension))
        return;
    const Clue clues[] = {{.field = "VkInstanceCreateInfo.ppEnabledExtensionNames",
                           .should = ASK_FIRST("vkEnumerateInstanceExtensionProperties")},
                          {.field = "VkDeviceCreateInfo.ppEnabledExtensionNames",
                           .should = ASK_FIRST("vkEnumerateDeviceExtensionProperties")}};
    found_with(clues[of_device], FOUND_ASSUMED, BROKEN_RULE,
               "enabled the optional extension %s on a driver that lacks it, and so cannot start "
               "there",
               lacked);
}

void judge_instance_wishes(const VkInstanceCreateInfo *info)
{
    LOCKED();
    const uint32_t version = info->pApplicationInfo ? info->pApplicationInfo->apiVersion : 0;
    versions.instance = version ? version : VK_API_VERSION_1_0;
    judge_extensions(info->ppEnabledExtensionNames, info->enabledExtensionCount, false);
}

void judge_device_wishes(const VkDeviceCreateInfo *info)
{
    LOCKED();
    made_device = stack_of_call();
    for (uint32_t i = 0; optional_features[i].field; i++)
        if (feature_is_enabled(&optional_features[i], info)) {
            seen->enabled_optional = true;
            seen->enabled_features |= i < FIRST_FEATURES ? UINT64_C(1) << i : 0;
        }
    const Feature *lacked = lacked_feature(driver, info);
    if (lacked)
        found_with(
            (Clue){.field = lacked->field, .should = ASK_FIRST("vkGetPhysicalDeviceFeatures")},
            FOUND_ASSUMED, BROKEN_RULE,
            "enabled the optional feature %s on a GPU that lacks it, and so cannot start there",
            feature_name(lacked));
    judge_extensions(info->ppEnabledExtensionNames, info->enabledExtensionCount, true);
    versions.has_spirv_1_4 = has_name(info->ppEnabledExtensionNames, info->enabledExtensionCount,
                                      VK_KHR_SPIRV_1_4_EXTENSION_NAME);
}

static VkBool32 hook_GetPhysicalDeviceXcbPresentationSupportKHR(VkPhysicalDevice gpu,
                                                                uint32_t family,
                                                                xcb_connection_t *connection,
                                                                xcb_visualid_t visual)
{
    note_asked_who_presents();
    return next.GetPhysicalDeviceXcbPresentationSupportKHR(gpu, family, connection, visual);
}

static VkBool32 hook_GetPhysicalDeviceXlibPresentationSupportKHR(VkPhysicalDevice gpu,
                                                                 uint32_t family, void *display,
                                                                 unsigned long visual)
{
    note_asked_who_presents();
    return next.GetPhysicalDeviceXlibPresentationSupportKHR(gpu, family, display, visual);
}

const Hook gpu_hooks[] = {
    HOOK(GetPhysicalDeviceXcbPresentationSupportKHR),
    HOOK(GetPhysicalDeviceXlibPresentationSupportKHR),
    {0},
};
