// A driver does not check its arguments. The validation layer does, and reports to a messenger.
#pragma once

#include "common.h"

#define VALIDATION_LAYER "VK_LAYER_KHRONOS_validation"

// Whether to validate: it must be both wanted and installed. Prints the answer.
bool validation_decide(bool wanted);

// The pNext chain for an instance that validates.
const void *validation_settings(void);

VkDebugUtilsMessengerEXT messenger_create(VkInstance instance);
void messenger_destroy(VkInstance instance, VkDebugUtilsMessengerEXT messenger);
