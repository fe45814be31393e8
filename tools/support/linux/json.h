// JSON, through cJSON.
#pragma once

#include <cJSON.h>

const char *json_string(const cJSON *object, const char *key); // "" if it has none
void file_write_json(const char *path, const cJSON *json);     // gives up if it cannot write
