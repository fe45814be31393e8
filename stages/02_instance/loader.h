// What the Vulkan loader offers before there is an instance: a version, layers and extensions.
#pragma once

#include "common.h"

bool loader_has_layer(const char *name);
bool loader_has_extension(const char *name);
void loader_report(bool verbose);
