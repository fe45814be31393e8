// Which of the program's calls one of validation's messages is about.
#include "rules.h"

#include <stdio.h>

bool gpu_may_be_busy;

// From a name such as VUID-VkFenceCreateInfo-flags-parameter. Where it ends in a number, the member
// is only the first that the rule mentions; but a swapchain's rules are about one member each.
static void read_field(const char *rule, char field[FIELD_SIZE])
{
    char owner[56], member[36], last[8];
    if (sscanf(rule, "VUID-%55[^-]-%35[^-]-%7s", owner, member, last) == 3 && owner[0] == 'V' &&
        (last[0] > '9' || strcmp(owner, "VkSwapchainCreateInfoKHR") == 0))
        snprintf(field, FIELD_SIZE, "%s.%s", owner, member);
}

static const void *handle_of(const VkDebugUtilsObjectNameInfoEXT *object)
{
    const void *handle;
    memcpy(&handle, &object->objectHandle, sizeof handle);
    return handle;
}

// Every message names the object that was called, which tells nothing.
static bool is_telling(const VkDebugUtilsObjectNameInfoEXT *object)
{
    const VkObjectType type = object->objectType;
    return type != VK_OBJECT_TYPE_INSTANCE && type != VK_OBJECT_TYPE_DEVICE &&
           handle_of(object) != this_call.commands && object_find(handle_of(object));
}

static void point_to_leak(Finding *finding, const VkDebugUtilsMessengerCallbackDataEXT *message)
{
    for (uint32_t i = message->objectCount; i-- > 0 && finding->pointer_count == 0;) {
        if (message->pObjects[i].objectType == VK_OBJECT_TYPE_INSTANCE)
            continue;
        const Clue clue = object_origin(handle_of(&message->pObjects[i]));
        finding_point(finding, clue.other, clue.role, NULL);
        break;
    }
    const Stack here = stack_of_call();
    finding_point(finding, &here, "it is still alive here, where its parent is destroyed", NULL);
}

static void point_to_error(Finding *finding, const VkDebugUtilsMessengerCallbackDataEXT *message)
{
    char field[FIELD_SIZE] = "";
    read_field(finding->rule, field);
    const Stack here = stack_of_call();
    finding_point(finding, &here, NULL, field);
    add_oddity(finding);
    if (this_call.name && this_call.oddity.text[0])
        return;
    if (strncmp(finding->rule, "SYNC-", 5) == 0) {
        finding_point(finding, drawing_command_in(message->pMessage), "it conflicts with this call",
                      NULL);
    } else if (strncmp(here.call, "vkDestroy", 9) == 0) {
        finding_point(finding, gpu_may_be_busy ? site_of(seen, "vkQueueSubmit") : NULL,
                      "nothing has waited for the work that was submitted here", NULL);
    } else {
        for (uint32_t i = 0; i < message->objectCount; i++) {
            const Clue clue = object_clue(handle_of(&message->pObjects[i]));
            if (is_telling(&message->pObjects[i]))
                finding_point(finding, clue.other, clue.role, NULL);
        }
    }
}

// For the reader. Validation quotes the value that it objects to, in one base or another.
static void remark_on_values(Finding *finding)
{
    bool quoted = false;
    for (char *at = finding->text; !quoted && (at = strpbrk(at, "-0123456789"));) {
        char *start = at;
        quoted = is_never_set(strtoull(start, &at, 0));
        at += at == start;
    }
    if (quoted && this_call.name && !this_call.oddity.text[0]) {
        note_oddity((Clue){0}, "That value is the pattern that fills memory which was never set. "
                               "Was the struct zeroed, and the variable given a value?");
        this_call.oddity.uninitialised = true;
    }
}

void validation_locate(Finding *finding, const VkDebugUtilsMessengerCallbackDataEXT *message)
{
    LOCKED();
    if (finding->kind == FOUND_VALIDATION_LEAK) {
        point_to_leak(finding, message);
    } else {
        remark_on_values(finding);
        point_to_error(finding, message);
    }
}
