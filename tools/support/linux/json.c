#include "json.h"

#include "files.h"

#include <string.h>

const char *json_string(const cJSON *object, const char *key)
{
    const char *value = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, key));
    return value ? value : "";
}

void file_write_json(const char *path, const cJSON *json)
{
    FREED char *text = cJSON_Print(json);
    text_append(&text, "\n");
    file_write(path, text, strlen(text));
}
