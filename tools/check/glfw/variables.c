// Under --as the user reads the program's own advice, which might be to unset the variables by
// which the checker steers the loader. So they are hidden from all but the loader.
#include "../shared/hooks.h"
#include "../shared/shared.h"
#include "common.h"

#include <dlfcn.h>
#include <unistd.h>

// A sanitizer may not have started yet, so this calls nothing that it stands in for.
static const char *after(const char *text, const char *start)
{
    while (*start && *text == *start)
        text++, start++;
    return *start ? NULL : text;
}

static char *value_of(const char *name)
{
    for (char **entry = environ; entry && *entry; entry++) {
        const char *rest = after(*entry, name);
        if (rest && *rest == '=')
            return (char *)rest + 1;
    }
    return NULL;
}

static bool is_hidden(const char *name, const void *caller)
{
    static const char *const ours[] = {"VK_DRIVER_FILES", "VK_ICD_FILENAMES", "VK_LAYER_PATH"};
    Dl_info module;
    for (uint32_t i = 0; i < COUNT_OF(ours); i++)
        if (after(name, ours[i]) && after(ours[i], name))
            return value_of(ON_SCREEN_VARIABLE) && dladdr(caller, &module) &&
                   !strstr(module.dli_fname, "libvulkan");
    return false;
}

EXPORTED char *getenv(const char *name)
{
    return is_hidden(name, __builtin_return_address(0)) ? NULL : value_of(name);
}
