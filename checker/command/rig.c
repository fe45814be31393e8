#include "rig.h"

#include "files.h"
#include "processes.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#define VALIDATION_MANIFEST "VkLayer_khronos_validation.json"

static char *lavapipe, *validation, *simulator;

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

void rig_find_parts(bool needs_validation)
{
    struct utsname system;
    uname(&system);
    FREED char *native = text_format("vulkan/icd.d/lvp_icd.%s.json", system.machine);
    if (!(lavapipe = find_manifest(native)) &&
        !(lavapipe = find_manifest("vulkan/icd.d/lvp_icd*.json")))
        give_up("lavapipe, Mesa's CPU driver, is missing. Install mesa-vulkan-drivers.");

    validation = find_manifest("vulkan/explicit_layer.d/" VALIDATION_MANIFEST);
    if (!validation)
        validation = find_under(getenv("VK_LAYER_PATH"), VALIDATION_MANIFEST);
    if (!validation && needs_validation)
        give_up("the Khronos validation layer is missing. Install vulkan-validationlayers.");

    FREED char *own = own_folder();
    FREED char *path = text_format("%s/../lib/triangle-check/simulator.so", own);
    if (!(simulator = realpath(path, NULL)))
        give_up("its layer is missing: %s. Build or install it again.", path);
}

static void write_manifest(const char *folder)
{
    cJSON *root = cJSON_CreateObject();
    cJSON_AddStringToObject(root, "file_format_version", "1.1.2");
    cJSON *layer = cJSON_AddObjectToObject(root, "layer");
    cJSON_AddStringToObject(layer, "name", LAYER_NAME);
    cJSON_AddStringToObject(layer, "type", "GLOBAL");
    cJSON_AddStringToObject(layer, "library_path", simulator);
    cJSON_AddStringToObject(layer, "api_version", "1.4.0");
    cJSON_AddStringToObject(layer, "implementation_version", "1");
    cJSON_AddStringToObject(layer, "description", "Plays other drivers on top of lavapipe");
    FREED char *path = text_format("%s/simulator.json", folder);
    file_write_json(path, root);
    cJSON_Delete(root);
}

static void write_validation_settings(const char *folder, const Driver *driver, bool on_screen)
{
    FREED char *log =
        on_screen ? text_format("stdout") : text_format("%s/" VALIDATION_FILE, folder);
    FREED char *text = text_format(
        "khronos_validation.debug_action = VK_DBG_LAYER_ACTION_LOG_MSG\n"
        "khronos_validation.log_filename = %s\n"
        "khronos_validation.report_flags = error\n"
        "khronos_validation.duplicate_message_limit = 10\n"
        "khronos_validation.enables = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT\n"
        "khronos_validation.disables = VK_VALIDATION_FEATURE_DISABLE_SHADER_VALIDATION_CACHE_EXT\n",
        log);
    if (driver->formats == FORMATS_UNDEFINED) // validation has forgotten that this meant "any"
        text_append(&text, "khronos_validation.message_id_filter = "
                           "VUID-VkSwapchainCreateInfoKHR-imageFormat-01273\n");
    FREED char *path = text_format("%s/vk_layer_settings.txt", folder);
    file_write(path, text, strlen(text));
}

static Shared *map_shared(const char *folder)
{
    FREED char *path = text_format("%s/" SHARED_FILE, folder);
    const int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    Shared *shared = MAP_FAILED;
    if (file >= 0 && posix_fallocate(file, 0, sizeof *shared) == 0)
        shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (shared == MAP_FAILED)
        give_up("cannot map %s. Is the disk full?", path);
    close(file);
    return shared;
}

Rig rig_create(const Driver *driver, bool on_screen)
{
    Rig rig = {.folder = folder_make_temporary("triangle-rig")};
    rig.shared = map_shared(rig.folder);
    rig.shared->driver = *driver;
    rig.shared->on_screen = on_screen;
    write_manifest(rig.folder);
    write_validation_settings(rig.folder, driver, on_screen);

    FREED char *bell = text_format("%s/" BELL_FILE, rig.folder);
    if (mkfifo(bell, 0600) != 0 || (rig.bell = open(bell, O_RDWR | O_NONBLOCK | O_CLOEXEC)) < 0)
        give_up("cannot make %s: %s", bell, strerror(errno));
    return rig;
}

void rig_destroy(Rig *rig)
{
    close(rig->bell);
    munmap(rig->shared, sizeof *rig->shared);
    folder_remove(rig->folder);
    free(rig->folder);
    *rig = (Rig){0};
}

static void drop_vulkan_variables(void)
{
    for (char **entry = environ; *entry;) {
        FREED char *name = strndup(*entry, strcspn(*entry, "="));
        if (strncmp(name, "VK_", 3) == 0 && strchr(*entry, '=') && unsetenv(name) == 0)
            entry = environ;
        else
            entry++;
    }
}

// The loader makes a separate GPU of each manifest, even when all name the same library.
static void set_drivers(const Rig *rig)
{
    const Driver *driver = &rig->shared->driver;
    FREED char *list =
        text_format("%s", driver->no_driver ? "/nonexistent/no-driver.json" : lavapipe);
    for (size_t i = 1; i < strlen(driver->gpus); i++) {
        FREED char *link = text_format("%s/gpu%zu.json", rig->folder, i);
        if (symlink(lavapipe, link) == 0)
            text_append(&list, ":%s", link);
    }
    setenv("VK_ICD_FILENAMES", list, 1);
    setenv("VK_DRIVER_FILES", list, 1);
}

// Validation comes first in both lists, which puts it nearer the program.
static void set_layers(const Rig *rig)
{
    const bool validate = validation && !rig->shared->driver.no_validation;
    FREED char *path = text_format("%s%s%s/simulator.json", validate ? validation : "",
                                   validate ? ":" : "", rig->folder);
    setenv("VK_LAYER_PATH", path, 1);
    setenv("VK_INSTANCE_LAYERS", validate ? "VK_LAYER_KHRONOS_validation:" LAYER_NAME : LAYER_NAME,
           1);
    setenv("VK_LAYER_SETTINGS_PATH", rig->folder, 1);
    setenv("VK_LOADER_LAYERS_DISABLE", "~implicit~", 1);
    setenv("NODEVICE_SELECT", "1", 1);
    setenv(FOLDER_VARIABLE, rig->folder, 1);
}

static void set_display(const Rig *rig, const char *display)
{
    // Without its variable, a Wayland client tries the usual socket in XDG_RUNTIME_DIR.
    unsetenv("WAYLAND_DISPLAY");
    unsetenv("WAYLAND_SOCKET");
    setenv("XDG_RUNTIME_DIR", rig->folder, 1);
    setenv("XDG_SESSION_TYPE", "x11", 1);
    if (display) {
        setenv("DISPLAY", display, 1);
        setenv("LP_NUM_THREADS", "1", 1); // the cores are for running cases side by side
        unsetenv("XMODIFIERS");

        // A run is short, and much of it goes on page faults unless the heap grows in large steps.
        setenv("GLIBC_TUNABLES",
               "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=16000000:"
               "glibc.malloc.mmap_threshold=32000000",
               0);
    }
    if (rig->shared->driver.no_display)
        unsetenv("DISPLAY");
}

void rig_exec(const Rig *rig, const char *display, char **program)
{
    drop_vulkan_variables();
    set_drivers(rig);
    set_layers(rig);
    set_display(rig, display);
    signals_reset();
    execvp(program[0], program);
    fprintf(stderr, "cannot run %s: %s\n", program[0], strerror(errno));
    _exit(127);
}
