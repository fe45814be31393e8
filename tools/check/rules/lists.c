// Lists that are fetched with too small a count. That is legal, so it only raises a suspicion.
#include "rules.h"

#include <stdio.h>

// By which call each has served its turn. Once that has worked, the list can explain only a failure
// that points to the field, or else to the call. Every frame needs the images.
static const struct {
    const char *call, *field;
} uses[] = {
    [SHORT_LAYERS] = {"vkCreateDevice", "VkInstanceCreateInfo.ppEnabledLayerNames"},
    [SHORT_INSTANCE_EXTENSIONS] = {"vkCreateInstance", ""},
    [SHORT_GPUS] = {"vkCreateDevice", ""},
    [SHORT_DEVICE_EXTENSIONS] = {"vkCreateDevice", ""},
    [SHORT_FAMILIES] = {"vkCreateDevice", "VkDeviceQueueCreateInfo.queueFamilyIndex"},
    [SHORT_FORMATS] = {"vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.imageFormat"},
    [SHORT_MODES] = {"vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR.presentMode"},
    [SHORT_IMAGES] = {"", ""},
};

static bool same_callers(const Stack *a, const Stack *b)
{
    bool same = a->depth == b->depth;
    for (uint32_t i = 1; same && i < a->depth; i++)
        same = a->frames[i].address == b->frames[i].address;
    return same;
}

void note_list(Topic list, VkResult result, const uint32_t *count, const void *array)
{
    if (!array || !count || result < 0)
        return;
    LOCKED();
    Suspicion *suspicion = &seen->suspicions[list];
    const Stack here = stack_of_call();
    if (result != VK_INCOMPLETE) {
        if (same_callers(&here, &suspicion->finding.pointers[0].stack)) // it has tried again
            *suspicion = (Suspicion){0};
        return;
    }
    *suspicion = (Suspicion){.explains = ~KIND(FOUND_WRONG_PICTURE), .is_futile = *count == 0};
    snprintf(suspicion->call, sizeof suspicion->call, "%s", uses[list].call);
    snprintf(suspicion->field, sizeof suspicion->field, "%s", uses[list].field);
    Finding *finding = &suspicion->finding;
    snprintf(finding->text, FINDING_SIZE, "gave %s a count of %u, and got %s%s of the list",
             this_call.name, *count, list == SHORT_FAMILIES ? "" : "VK_INCOMPLETE with ",
             *count == 0 ? "nothing" : "only the start");
    snprintf(finding->should, SHOULD_SIZE,
             "The count says how much room the array has. Each time that the list is fetched, "
             "first make the same call with NULL for the array, which sets the count.");
    finding_point(finding, &here, NULL, NULL);
}

void lists_served(void)
{
    LOCKED();
    for (Suspicion *at = seen->suspicions; at < seen->suspicions + COUNT_OF(uses); at++)
        if (this_call.name && strcmp(at->call, this_call.name) == 0)
            at->explains = 0;
}
