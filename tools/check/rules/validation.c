// Validation's messages. Each error becomes a finding. The program hears them only if it asked for
// validation itself, and never those that the user ignores.
#include "rules.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#define MOST_QUOTED 420

bool program_has_debug_utils;
_Thread_local bool using_presents_semaphore;

// Validation loses track of presents. It takes an image whose present said "out of date" to be
// still held, so frames.c counts instead. And by its own threads' timing it may find a present's
// semaphore in use at the end, when Vulkan has no way of waiting for that. Only newer versions
// see such a semaphore signalled too early, so sync.c judges that, and marks are the same on all.
static bool is_unreliable(const char *rule)
{
    static const char *const too_many_held[] = {
        "VUID-vkAcquireNextImageKHR-swapchain-01802", "VUID-vkAcquireNextImage2KHR-swapchain-01803",
        "VUID-vkAcquireNextImageKHR-surface-07783", "VUID-vkAcquireNextImage2KHR-surface-07784"};
    static const char *const in_use[] = {
        "VUID-vkDestroySemaphore-semaphore-01137", "VUID-vkDestroySemaphore-semaphore-05149",
        "VUID-vkQueueSubmit-pSignalSemaphores-00067", "VUID-vkQueueSubmit2-semaphore-03868"};
    return rule && (has_name(too_many_held, COUNT_OF(too_many_held), rule) ||
                    (using_presents_semaphore && has_name(in_use, COUNT_OF(in_use), rule)));
}

// Version 1.4.363 takes a read past the end of a vertex buffer for a read of the image that is
// being drawn. The case `vertex-layout` names that fault for what it is.
static bool is_misplaced_read(const char *text)
{
    return text && strstr(text, "reads vertex VkBuffer") &&
           strstr(text, "previously written by vkCmdBeginRender");
}

static bool is_muted(const char *rule, const char *text)
{
    return is_ignored(rule) || is_unreliable(rule) || is_misplaced_read(text);
}

// Some versions put the rule and a list of objects first, and all end by quoting the specification.
static void summarise(const char *rule, const char *message, char text[FINDING_SIZE])
{
    const char *id = strstr(message, "MessageID = ");
    const char *start = id ? id + strcspn(id, "|\n") : message;
    start += strspn(start, "|\n ");
    const char *end = strstr(start, " The Vulkan spec states");
    size_t length = strcspn(start, "\n");
    if (end && (size_t)(end - start) < length)
        length = (size_t)(end - start);
    snprintf(text, FINDING_SIZE, "broke the validation rule %.*s: %.*s", RULE_NAME_SIZE, rule,
             length > MOST_QUOTED ? MOST_QUOTED : (int)length, start);
}

// Validation could write this log itself, but announces that in the program's own output.
static void log_whole(const char *rule, const char *message)
{
    const int file = orders->on_screen ? dup(STDOUT_FILENO)
                                       : link_open_file(VALIDATION_FILE, O_CREAT | O_APPEND);
    if (file < 0)
        return;
    dprintf(file, "%s\n    %s\n", rule, message);
    close(file);
}

static VkBool32 hear(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                     VkDebugUtilsMessageTypeFlagsEXT types,
                     const VkDebugUtilsMessengerCallbackDataEXT *message, void *unused)
{
    // The loader's messages are about the machine. swapchains.c judges extents, since it can tell
    // the unavoidable race from a mistake.
    static const char *const not_for_us[] = {"Loader Message",
                                             "VUID-VkSwapchainCreateInfoKHR-imageExtent-01274",
                                             "VUID-VkSwapchainCreateInfoKHR-pNext-07781"};
    static const char *const leaks[] = {
        "VUID-vkDestroyDevice-device-00378", "VUID-vkDestroyDevice-device-05137",
        "VUID-vkDestroyInstance-instance-00629", "UNASSIGNED-ObjectTracker-ObjectLeak"};
    (void)severity, (void)types, (void)unused;
    const char *rule = message->pMessageIdName;
    if (!rule || is_muted(rule, message->pMessage) ||
        has_name(not_for_us, COUNT_OF(not_for_us), rule))
        return VK_FALSE;
    const char *whole = message->pMessage ? message->pMessage : "";
    log_whole(rule, whole);
    seen->validation_gave_up |= strstr(rule, "-state-timeout") != NULL;
    if (seen->validation_gave_up)
        return VK_FALSE;
    const bool is_leak = has_name(leaks, COUNT_OF(leaks), rule);
    Finding finding = {.kind = is_leak ? FOUND_VALIDATION_LEAK : FOUND_VALIDATION_ERROR};
    snprintf(finding.rule, sizeof finding.rule, "%s", rule);
    summarise(rule, whole, finding.text);
    validation_locate(&finding, message);
    finding_record(finding);
    return VK_FALSE;
}

VkDebugUtilsMessengerCreateInfoEXT validation_listener(const void *chain)
{
    return (VkDebugUtilsMessengerCreateInfoEXT){
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .pNext = chain,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        .pfnUserCallback = hear,
    };
}

static VkBool32 pass_message_on(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                VkDebugUtilsMessageTypeFlagsEXT types,
                                const VkDebugUtilsMessengerCallbackDataEXT *message,
                                void *requested)
{
    const VkDebugUtilsMessengerCreateInfoEXT *programs = requested;
    const bool is_general = types == VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT;
    if (is_muted(message->pMessageIdName, message->pMessage) ||
        !(is_general || seen->asked_for_validation))
        return VK_FALSE;
    return programs->pfnUserCallback(severity, types, message, programs->pUserData);
}

// The program's request is kept for good: a message may be on its way when the messenger is
// destroyed.
static void *keep(const void *requested, size_t size)
{
    LOCKED();
    static void *kept; // so that a leak checker in the program finds it reachable
    void **copy = allocate(1, sizeof kept + size);
    copy[0] = kept;
    kept = copy;
    return memcpy(copy + 1, requested, size);
}

static VkResult hook_CreateDebugUtilsMessengerEXT(
    VkInstance instance, const VkDebugUtilsMessengerCreateInfoEXT *requested,
    const VkAllocationCallbacks *allocator, VkDebugUtilsMessengerEXT *out)
{
    VkDebugUtilsMessengerCreateInfoEXT info = *requested;
    if (requested->pfnUserCallback) {
        info.pfnUserCallback = pass_message_on;
        info.pUserData = keep(requested, sizeof *requested);
    }
    const VkResult result = next.CreateDebugUtilsMessengerEXT(instance, &info, allocator, out);
    if (info.messageSeverity & VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT)
        tally_made(&seen->messengers);
    return result;
}

// The older extension gives the rule only as the start of the text: "Validation Error: [ RULE ]".
static VkBool32 pass_report_on(VkDebugReportFlagsEXT flags, VkDebugReportObjectTypeEXT type,
                               uint64_t object, size_t location, int32_t code, const char *sender,
                               const char *text, void *requested)
{
    const VkDebugReportCallbackCreateInfoEXT *programs = requested;
    char rule[RULE_NAME_SIZE] = "";
    if (strcmp(sender, "Validation") == 0 &&
        (!seen->asked_for_validation ||
         (sscanf(text, "%*[^[][ %127[^] ]", rule) == 1 && is_muted(rule, text))))
        return VK_FALSE;
    return programs->pfnCallback(flags, type, object, location, code, sender, text,
                                 programs->pUserData);
}

static VkResult hook_CreateDebugReportCallbackEXT(
    VkInstance instance, const VkDebugReportCallbackCreateInfoEXT *requested,
    const VkAllocationCallbacks *allocator, VkDebugReportCallbackEXT *out)
{
    VkDebugReportCallbackCreateInfoEXT info = *requested;
    info.pfnCallback = pass_report_on;
    info.pUserData = keep(requested, sizeof *requested);
    return next.CreateDebugReportCallbackEXT(instance, &info, allocator, out);
}

const Hook validation_hooks[] = {
    HOOK(CreateDebugUtilsMessengerEXT),
    HOOK(CreateDebugReportCallbackEXT),
    {0},
};
