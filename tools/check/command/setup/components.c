#include "components.h"

#include "common.h"
#include "files.h"
#include "json.h"
#include "processes.h"

#include <dlfcn.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#define VALIDATION_MANIFEST "VkLayer_khronos_validation.json"
#define MOST_MANIFEST_BYTES (4 << 20)

// Validation from before this rejects the flag that portability enumeration needs.
#define PORTABILITY_VERSION "1.3.208"

// From here each of its checks has a setting. Later it warns the program about the older lists.
#define NAMED_SETTINGS_VERSION "1.4.0"

// From here the search for races at each submit has a new name, and the old one draws a warning.
#define FULL_VALIDATION_VERSION "1.4.363"

Components components;

// The first file that matches `pattern` under any of the colon-separated `folders`.
static char *find_under(const char *folders, const char *pattern)
{
    FREED char *list = text_format("%s", folders ? folders : "");
    char *rest = list, *found = NULL;
    for (const char *folder; !found && (folder = strsep(&rest, ":"));) {
        FREED char *full = text_format("%s/%s", folder, pattern);
        glob_t matches;
        if (*folder && glob(full, 0, NULL, &matches) == 0) {
            found = realpath(matches.gl_pathv[0], NULL);
            globfree(&matches);
        }
    }
    return found;
}

// Looks where the Vulkan loader does.
static char *find_manifest(const char *pattern)
{
    const char *data = getenv("XDG_DATA_DIRS"), *sdk = getenv("VULKAN_SDK");
    FREED char *folders =
        text_format("%s:/etc", data && *data ? data : "/usr/local/share:/usr/share");
    if (sdk)
        text_append(&folders, ":%s/share:%s/etc", sdk, sdk);
    return find_under(folders, pattern);
}

char *components_variables(void)
{
    static const char *const variables[] = {"XDG_DATA_DIRS", "VULKAN_SDK", "LD_LIBRARY_PATH",
                                            "LD_PRELOAD"};
    static const char *const overrides[] = {"settings.d/vk_layer_settings.txt",
                                            "implicit_layer.d/VkLayer_override.json",
                                            "loader_settings.d/vk_loader_settings.json"};
    char *text = text_format("%s", "");
    for (uint32_t i = 0; i < COUNT_OF(variables); i++)
        if (getenv(variables[i]))
            text_append(&text, "\n%s is set to \"%s\".", variables[i], getenv(variables[i]));

    const char *data = getenv("XDG_DATA_HOME"), *home = getenv("HOME");
    for (uint32_t i = 0; i < COUNT_OF(overrides); i++) {
        FREED char *path = data && *data ? text_format("%s/vulkan/%s", data, overrides[i])
                                         : text_format("%s/.local/share/vulkan/%s",
                                                       home ? home : "", overrides[i]);
        if (access(path, F_OK) == 0)
            text_append(&text, "\n%s overrides the checker's settings. Is vkconfig running?", path);
    }
    return text;
}

static _Noreturn void lack(const char *what, const char *package)
{
    FREED char *suspects = components_variables();
    give_up("%s. Install %s.%s", what, package, suspects);
}

// A library's path with a slash in it starts from the manifest's folder.
static Component read_manifest(char *path, const char *key)
{
    FREED char *text = file_read(path, MOST_MANIFEST_BYTES, NULL);
    cJSON *root = text ? cJSON_Parse(text) : NULL;
    cJSON *body = cJSON_GetObjectItem(root, key);
    const char *library = cJSON_GetStringValue(cJSON_GetObjectItem(body, "library_path"));
    const char *version = cJSON_GetStringValue(cJSON_GetObjectItem(body, "api_version"));
    if (!library || !*library || !version) {
        FREED char *suspects = components_variables();
        give_up("the manifest %s is broken: it names no library or no version.%s", path, suspects);
    }
    const int folder =
        strchr(library, '/') && *library != '/' ? (int)(strrchr(path, '/') + 1 - path) : 0;
    Component part = {.manifest = path,
                      .library = text_format("%.*s%s", folder, path, library),
                      .version = text_format("%s", version)};
    cJSON_ReplaceItemInObject(body, "library_path", cJSON_CreateString(part.library));

    // These describe the settings for an editor, and make the loader slow to read the rest.
    cJSON_DeleteItemFromObject(body, "features");
    part.copy = cJSON_PrintUnformatted(root);
    cJSON_Delete(root);
    return part;
}

static void find_own_folder(void)
{
    static const char *const files[] = {SIMULATOR_FILE, RULES_FILE, GLFW_FILE, CONTROL_FILE};
    FREED char *bin = own_folder();
    FREED char *folder = text_format("%s/../lib/triangle-check", bin);
    for (uint32_t i = 0; i < COUNT_OF(files); i++) {
        FREED char *path = text_format("%s/%s", folder, files[i]);
        if (access(path, R_OK) != 0)
            give_up("a part of it is missing: %s. Build or install it again.", path);
    }
    components.own_folder = realpath(folder, NULL);
}

void components_find(bool needs_validation)
{
    struct utsname system;
    uname(&system);
    FREED char *native = text_format("vulkan/icd.d/lvp_icd.%s.json", system.machine);
    char *lavapipe = find_manifest(native);
    if (!lavapipe && !(lavapipe = find_manifest("vulkan/icd.d/lvp_icd*.json")))
        lack("lavapipe, Mesa's CPU driver, is missing", "mesa-vulkan-drivers");
    components.lavapipe = read_manifest(lavapipe, "ICD");

    char *validation = find_manifest("vulkan/explicit_layer.d/" VALIDATION_MANIFEST);
    if (!validation)
        validation = find_under(getenv("VK_LAYER_PATH"), VALIDATION_MANIFEST);
    if (!validation && needs_validation)
        lack("the Khronos validation layer is missing", "vulkan-validationlayers");
    if (validation)
        components.validation = read_manifest(validation, "layer");
    components.knows_portability =
        !validation || strverscmp(components.validation.version, PORTABILITY_VERSION) >= 0;
    components.has_named_settings =
        validation && strverscmp(components.validation.version, NAMED_SETTINGS_VERSION) >= 0;
    components.has_full_validation =
        validation && strverscmp(components.validation.version, FULL_VALIDATION_VERSION) >= 0;
    find_own_folder();
}

// In a child, since a library that does load stays, and one that is damaged may crash.
static void require_loadable(const char *library, const char *manifest)
{
    FREED char *suspects = components_variables();
    FREED char *source = manifest ? text_format(", which the manifest %s names,", manifest) : NULL;
    const pid_t child = fork_tied(SIGKILL);
    if (child == 0) {
        if (!dlopen(library, RTLD_NOW))
            give_up("the library %s%s will not load: %s.%s", library, source ? source : "",
                    dlerror(), suspects);
        _exit(EXIT_SUCCESS);
    }
    int status = 0;
    waitpid(child, &status, 0);
    if (WIFSIGNALED(status))
        give_up("the library %s%s crashes as it loads.%s", library, source ? source : "", suspects);
    if (status != 0)
        exit(EXIT_CANNOT);
}

void components_require_loadable(void)
{
    require_loadable("libvulkan.so.1", NULL);
    require_loadable(components.lavapipe.library, components.lavapipe.manifest);
    if (components.validation.manifest)
        require_loadable(components.validation.library, components.validation.manifest);
    static const char *const files[] = {SIMULATOR_FILE, RULES_FILE};
    for (uint32_t i = 0; i < COUNT_OF(files); i++) {
        FREED char *path = text_format("%s/%s", components.own_folder, files[i]);
        require_loadable(path, NULL);
    }
}
