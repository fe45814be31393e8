#include "rig.h"

#include "common.h"
#include "files.h"
#include "parts.h"
#include "processes.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define MOST_LOG_BYTES (256 << 10)
#define PATIENCE_ON_SCREEN 3

// Loaders before 1.3.207 take only folders in VK_LAYER_PATH, so each layer's manifest gets one.
static char *manifest_path(const char *folder, const char *part)
{
    FREED char *own = text_format("%s/%s", folder, part);
    folder_make(own);
    return text_format("%s/manifest.json", own);
}

static cJSON *begin_manifest(cJSON *root, const char *key, const char *file, const char *version)
{
    FREED char *library = text_format("%s/%s", parts.own_folder, file);
    cJSON_AddStringToObject(root, "file_format_version", strcmp(key, "ICD") ? "1.1.2" : "1.0.0");
    cJSON *body = cJSON_AddObjectToObject(root, key);
    cJSON_AddStringToObject(body, "library_path", library);
    cJSON_AddStringToObject(body, "api_version", version);
    return body;
}

static void write_manifests(const char *folder)
{
    FREED char *driver_path = manifest_path(folder, "driver");
    cJSON *root = cJSON_CreateObject();
    begin_manifest(root, "ICD", SIMULATOR_FILE, parts.lavapipe.version);
    file_write_json(driver_path, root);
    cJSON_Delete(root);

    FREED char *rules_path = manifest_path(folder, "rules");
    root = cJSON_CreateObject();
    cJSON *layer = begin_manifest(root, "layer", RULES_FILE, "1.4.0");
    cJSON_AddStringToObject(layer, "name", RULES_LAYER);
    cJSON_AddStringToObject(layer, "type", "GLOBAL");
    cJSON_AddStringToObject(layer, "implementation_version", "1");
    cJSON_AddStringToObject(layer, "description", "Watches the calls for triangle-check");
    file_write_json(rules_path, root);
    cJSON_Delete(root);

    FREED char *validation_path = manifest_path(folder, "validation");
    if (parts.validation.copy)
        file_write(validation_path, parts.validation.copy, strlen(parts.validation.copy));
}

static void write_validation_settings(const char *folder, const Driver *driver)
{
    static const char named[] = "khronos_validation.validate_sync = true\n"
                                "khronos_validation.check_shaders_caching = false\n";
    static const char listed[] =
        "khronos_validation.enables = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT\n"
        "khronos_validation.disables = VK_VALIDATION_FEATURE_DISABLE_SHADER_VALIDATION_CACHE_EXT\n";

    // The rules keep the log. The search for races between submits is left out: old versions lack
    // it, and new ones accuse a correct program that submits a wait before its signal.
    FREED char *text = text_format("khronos_validation.debug_action = VK_DBG_LAYER_ACTION_IGNORE\n"
                                   "khronos_validation.report_flags = error\n"
                                   "khronos_validation.duplicate_message_limit = 10\n"
                                   "khronos_validation.syncval_submit_time_validation = false\n%s",
                                   parts.has_named_settings ? named : listed);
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

// How long a wait or a retry may look hopeless. The course's programs have one thread. In another,
// help may come from elsewhere, so only what would soon be called a hang anyway is explained.
static uint32_t patience(const Settings *settings)
{
    if (settings->as)
        return PATIENCE_ON_SCREEN;
    return settings->stage != ANY_STAGE ? 1 : (uint32_t)(settings->timeout * 7 + 9) / 10;
}

static void give_orders(Orders *orders, const Settings *settings, const Driver *driver)
{
    orders->driver = *driver;
    snprintf(orders->real_driver, sizeof orders->real_driver, "%s", parts.lavapipe.library);
    orders->validates = parts.validation.manifest && !driver->no_validation;
    orders->knows_portability = parts.knows_portability;
    orders->on_screen = settings->as != NULL;
    orders->capture = settings->screenshot != NULL;
    orders->short_lag = settings->stage == ANY_STAGE && !settings->as;
    orders->patience = patience(settings);
    orders->ignored_count = settings->ignored_count;
    for (uint32_t i = 0; i < settings->ignored_count; i++)
        snprintf(orders->ignored[i], RULE_NAME_SIZE, "%s", settings->ignored[i]);
}

Rig rig_create(const Settings *settings, const Driver *driver, uint32_t kinds)
{
    Rig rig = {.folder = folder_make_temporary("triangle-rig")};
    rig.shared = map_shared(rig.folder);
    give_orders(&rig.shared->orders, settings, driver);
    rig.shared->orders.kinds = KINDS_OF_EVERY_CASE | kinds;
    write_manifests(rig.folder);
    write_validation_settings(rig.folder, driver);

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

char *rig_validation_log(const Rig *rig)
{
    FREED char *path = text_format("%s/" VALIDATION_FILE, rig->folder);
    char *text = file_read(path, MOST_LOG_BYTES, NULL);
    return text ? text : text_format("%s", "");
}

// Whatever steers the loader, validation or lavapipe.
static bool is_steering(const char *name)
{
    static const char *const starts[] = {"VK_", "MESA_VK_", "LP_", "LVP_", "GALLIUM_", "GALLIVM_"};
    for (uint32_t i = 0; i < COUNT_OF(starts); i++)
        if (strncmp(name, starts[i], strlen(starts[i])) == 0)
            return true;
    return false;
}

static void drop_steering_variables(void)
{
    for (char **entry = environ; *entry;) {
        FREED char *name = text_format("%.*s", (int)strcspn(*entry, "="), *entry);
        if (is_steering(name) && strchr(*entry, '=') && unsetenv(name) == 0)
            entry = environ;
        else
            entry++;
    }
}

static void set_driver(const Rig *rig)
{
    const Driver *driver = &rig->shared->orders.driver;
    FREED char *path = driver->no_driver ? text_format("/nonexistent/no-driver.json")
                                         : text_format("%s/driver/manifest.json", rig->folder);
    setenv("VK_ICD_FILENAMES", path, 1);
    setenv("VK_DRIVER_FILES", path, 1);
    setenv("VK_LOADER_DISABLE_SELECT", "1", 1); // or the loader sorts the GPUs
    if (driver->portability)                    // or an old loader hides what it does not know
        setenv("VK_LOADER_DISABLE_INST_EXT_FILTER", "1", 1);
}

// The rules come first in both lists, which puts them nearer the program. An old loader moves a
// layer that the program names to the end, which is where validation belongs anyway.
static void set_layers(const Rig *rig)
{
    const bool validates = rig->shared->orders.validates;
    FREED char *path = text_format("%s/rules", rig->folder);
    if (validates)
        text_append(&path, ":%s/validation", rig->folder);
    setenv("VK_LAYER_PATH", path, 1);
    setenv("VK_INSTANCE_LAYERS", validates ? RULES_LAYER ":" VALIDATION_LAYER : RULES_LAYER, 1);
    setenv("VK_LAYER_SETTINGS_PATH", rig->folder, 1);
    setenv("VK_LOADER_LAYERS_DISABLE", "~implicit~", 1);
    setenv("NODEVICE_SELECT", "1", 1);
    setenv(FOLDER_VARIABLE, rig->folder, 1);
}

static void add_to_list(const char *variable, const char *item)
{
    const char *before = getenv(variable);
    FREED char *list = before && *before ? text_format("%s:%s", before, item) : NULL;
    setenv(variable, list ? list : item, 1);
}

// By its bare name, since LD_PRELOAD takes no path with a space.
static void set_glfw(const Driver *driver)
{
    if (!driver->double_pixels && !driver->no_area_when_iconified && driver->trouble != NO_AREA)
        return;
    add_to_list("LD_LIBRARY_PATH", parts.own_folder);
    add_to_list("LD_PRELOAD", GLFW_FILE);
    add_to_list("ASAN_OPTIONS", "verify_asan_link_order=0");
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
    if (rig->shared->orders.driver.no_display)
        unsetenv("DISPLAY");
}

void rig_exec(const Rig *rig, const char *display, char **program)
{
    drop_steering_variables();
    set_driver(rig);
    set_layers(rig);
    set_glfw(&rig->shared->orders.driver);
    set_display(rig, display);
    signals_reset();
    execvp(program[0], program);
    fprintf(stderr, "cannot run %s: %s\n", program[0], strerror(errno));
    _exit(127);
}
