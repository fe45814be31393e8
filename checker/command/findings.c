#include "findings.h"

#include "common.h"
#include "files.h"

#define MOST_BYTES (256 << 10)
#define MOST_QUOTED 420
#define MARK "Validation Error: [ "

static bool is_one_of(const char *rule, const char *const *ends)
{
    while (*ends && !text_ends_with(rule, *ends))
        ends++;
    return *ends != NULL;
}

// A message is "MARK rule ] objects | id | what happened The Vulkan spec states: ...".
static char *summarise(const char *rule, const char *message)
{
    const char *id = strstr(message, "MessageID = ");
    const char *start = id ? id + strcspn(id, "|\n") : message + strlen(rule) + 1;
    start += strspn(start, "|]\n ");
    const char *end = strstr(start, " The Vulkan spec states");
    size_t length = strcspn(start, "\n");
    if (end && (size_t)(end - start) < length)
        length = (size_t)(end - start);
    return text_format("broke the validation rule %s: %.*s", rule,
                       length > MOST_QUOTED ? MOST_QUOTED : (int)length, start);
}

char *findings_text(const Rig *rig)
{
    FREED char *path = text_format("%s/" VALIDATION_FILE, rig->folder);
    char *text = file_read(path, MOST_BYTES, NULL);
    return text ? text : text_format("%s", "");
}

Findings findings_read(const Rig *rig)
{
    // The layer judges extents itself, since it can tell the unavoidable race from a mistake.
    static const char *const extent_race[] = {"imageExtent-01274", "pNext-07781", NULL};
    static const char *const leaks[] = {"vkDestroyDevice-device-00378",
                                        "vkDestroyDevice-device-05137",
                                        "vkDestroyInstance-instance-00629", "ObjectLeak", NULL};
    Findings findings = {0};
    FREED char *text = findings_text(rig);
    for (const char *at = text; (at = strstr(at, MARK));) {
        at += strlen(MARK);
        FREED char *rule = text_format("%.*s", (int)strcspn(at, " ]"), at);
        char **slot = is_one_of(rule, leaks) ? &findings.leak : &findings.error;
        if (!*slot && !is_one_of(rule, extent_race))
            *slot = summarise(rule, at);
    }
    return findings;
}

void findings_free(const Findings *findings)
{
    free(findings->error);
    free(findings->leak);
}
