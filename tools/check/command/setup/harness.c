#include "harness.h"

#include "common.h"
#include "components.h"
#include "files.h"
#include "json.h"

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
    FREED char *library = text_format("%s/%s", components.own_folder, file);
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
    begin_manifest(root, "ICD", SIMULATOR_FILE, components.lavapipe.version);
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
    if (components.validation.copy)
        file_write(validation_path, components.validation.copy, strlen(components.validation.copy));
}

static void write_validation_settings(const char *folder, const Driver *driver)
{
    static const char named[] = "khronos_validation.validate_sync = true\n"
                                "khronos_validation.check_shaders_caching = false\n";
    static const char listed[] =
        "khronos_validation.enables = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT\n"
        "khronos_validation.disables = VK_VALIDATION_FEATURE_DISABLE_SHADER_VALIDATION_CACHE_EXT\n";
    static const char not_full[] = "khronos_validation.syncval_full_validation = false\n"
                                   "khronos_validation.syncval_record_time_validation = true\n";
    static const char not_at_submit[] =
        "khronos_validation.syncval_submit_time_validation = false\n";

    // The rules keep the log. The search for races between submits is left out: old versions lack
    // it, and new ones accuse a correct program that submits a wait before its signal.
    FREED char *text = text_format("khronos_validation.debug_action = VK_DBG_LAYER_ACTION_IGNORE\n"
                                   "khronos_validation.report_flags = error\n"
                                   "khronos_validation.duplicate_message_limit = 10\n%s%s",
                                   components.has_full_validation ? not_full : not_at_submit,
                                   components.has_named_settings ? named : listed);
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
    snprintf(orders->real_driver, sizeof orders->real_driver, "%s", components.lavapipe.library);
    orders->validates = components.validation.manifest && !driver->no_validation;
    orders->knows_portability = components.knows_portability;
    orders->on_screen = settings->as != NULL;
    orders->capture = settings->screenshot != NULL;
    orders->in_course = settings->stage != ANY_STAGE && !settings->as;
    orders->short_lag = settings->stage == ANY_STAGE && !settings->as;
    orders->patience = patience(settings);
    orders->ignored_count = settings->ignored_count;
    for (uint32_t i = 0; i < settings->ignored_count; i++)
        snprintf(orders->ignored[i], RULE_NAME_SIZE, "%s", settings->ignored[i]);
}

Harness harness_create(const Settings *settings, const Driver *driver, uint32_t kinds)
{
    Harness harness = {.folder = folder_make_temporary("triangle-harness")};
    harness.shared = map_shared(harness.folder);
    give_orders(&harness.shared->orders, settings, driver);
    harness.shared->orders.kinds = KINDS_OF_EVERY_CASE | kinds;
    write_manifests(harness.folder);
    write_validation_settings(harness.folder, driver);

    FREED char *notify_fd = text_format("%s/" NOTIFY_FILE, harness.folder);
    if (mkfifo(notify_fd, 0600) != 0 ||
        (harness.notify_fd = open(notify_fd, O_RDWR | O_NONBLOCK | O_CLOEXEC)) < 0)
        give_up("cannot make %s: %s", notify_fd, strerror(errno));
    return harness;
}

void harness_destroy(Harness *harness)
{
    close(harness->notify_fd);
    munmap(harness->shared, sizeof *harness->shared);
    folder_remove(harness->folder);
    free(harness->folder);
    *harness = (Harness){0};
}

char *harness_read(const Harness *harness, const char *name)
{
    FREED char *path = text_format("%s/%s", harness->folder, name);
    char *text = file_read(path, MOST_LOG_BYTES, NULL);
    return text ? text : text_format("%s", "");
}
