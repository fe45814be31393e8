// Which of the program's calls one of validation's messages is about.
#include "rules.h"

#include <ctype.h>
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
static bool helps_to_locate(const VkDebugUtilsObjectNameInfoEXT *object)
{
    const VkObjectType type = object->objectType;
    return type != VK_OBJECT_TYPE_INSTANCE && type != VK_OBJECT_TYPE_DEVICE &&
           handle_of(object) != this_call.commands && object_find(handle_of(object));
}

// Older versions send a message for each object. Newer ones send one for the parent, and list the
// objects only in its text, on the line after their count.
static const void *leaked_handle(const VkDebugUtilsMessengerCallbackDataEXT *message)
{
    void *listed = NULL;
    const char *count = message->pMessage ? strstr(message->pMessage, " leaked objects") : NULL;
    if (count && sscanf(count, "%*[^\n] Vk%*s %p", &listed) == 1)
        return listed;

    const void *leaked = NULL;
    for (uint32_t i = 0; i < message->objectCount; i++)
        if (message->pObjects[i].objectType != VK_OBJECT_TYPE_INSTANCE)
            leaked = handle_of(&message->pObjects[i]); // a parent comes before it
    return leaked;
}

static void point_to_leak(Finding *finding, const VkDebugUtilsMessengerCallbackDataEXT *message)
{
    const void *leaked = leaked_handle(message);
    const Object *object = object_find(leaked);
    const size_t length = strlen(finding->text);
    if (object && !strstr(finding->text, object->type))
        snprintf(finding->text + length, FINDING_SIZE - length, " One is a %s.", object->type);
    const Clue origin = object_origin(leaked);
    finding_point(finding, origin.other, origin.role, NULL);

    const Stack here = stack_of_call();
    const Clue last = object_clue(leaked);
    if (object && object->use)
        finding_point(finding, last.other, last.role, NULL);
    else
        finding_point(finding, &here, "it is still alive when its parent is destroyed here", NULL);
}

// The specification says "The X feature must be enabled", or "If the X feature is not enabled".
static bool read_feature(const char *message, const char *phrase, char name[FIELD_SIZE])
{
    const char *end = strstr(message, phrase), *start = end;
    while (start && start > message && (isalnum((unsigned char)start[-1]) || start[-1] == '_'))
        start--;
    if (start != end)
        snprintf(name, FIELD_SIZE, "%.*s", (int)(end - start), start);
    return start != end;
}

// Something that was left out breaks such a rule too, and then no feature was meant.
static bool is_left_out(const char *feature, const char *message)
{
    if (strcmp(feature, "dynamicRendering") == 0)
        return VK_API_VERSION_MINOR(versions.instance) < 3;

    // Either the feature would only excuse the lack, or validation quotes a value of zero.
    static const char *const signs[] = {"must not be 0",      "must not be VK_NULL_HANDLE",
                                        "must have been set", "outside of the range",
                                        "(=0.000000)",        "(0.000000)",
                                        " is 0.000000",       "(=0) is not",
                                        "(0) is not",         "Count is 0"};
    for (uint32_t i = 0; i < COUNT_OF(signs); i++) {
        if (strstr(message, signs[i]))
            return true;
    }
    return false;
}

static bool point_to_feature(Finding *finding, const char *message)
{
    char name[FIELD_SIZE] = "", role[ROLE_SIZE];
    const bool is_needed = read_feature(message, " feature must be enabled", name);
    if (!is_needed && read_feature(message, " feature is not enabled", name) &&
        is_left_out(name, message))
        return false;
    if (!*name && !strstr(message, "SPIR-V Capability"))
        return false;
    snprintf(role, sizeof role, "the device was made here, without %.48s",
             *name ? name : "the feature for that");
    if (strcmp(finding->pointers[0].stack.call, "vkCreateDevice") != 0)
        finding_point(finding, &made_device, role, NULL);
    snprintf(finding->should, SHOULD_SIZE,
             "To use %s, check that the GPU has it, and enable it when the device is made.%s",
             *name ? name : "a feature", is_needed ? "" : " Or do without it.");
    return true;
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
    if (point_to_feature(finding, message->pMessage ? message->pMessage : ""))
        return;
    if (strncmp(finding->rule, "SYNC-", 5) == 0) {
        finding_point(finding, drawing_command_in(message->pMessage), "it conflicts with this call",
                      NULL);
    } else if (strncmp(here.call, "vkDestroy", 9) == 0) {
        const char *submit = calls_of(seen, "vkQueueSubmit") ? "vkQueueSubmit" : "vkQueueSubmit2";
        finding_point(finding, gpu_may_be_busy ? site_of(seen, submit) : NULL,
                      "nothing has waited for the work that was submitted here", NULL);
    } else {
        for (uint32_t i = 0; i < message->objectCount; i++) {
            const Clue clue = object_clue(handle_of(&message->pObjects[i]));
            if (helps_to_locate(&message->pObjects[i]))
                finding_point(finding, clue.other, clue.role, NULL);
        }
    }
}

void validation_locate(Finding *finding, const VkDebugUtilsMessengerCallbackDataEXT *message)
{
    LOCKED();
    if (finding->kind == FOUND_VALIDATION_LEAK)
        point_to_leak(finding, message);
    else
        point_to_error(finding, message);
}
