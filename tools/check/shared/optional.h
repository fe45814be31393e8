// What a GPU may lack, whichever Vulkan up to 1.3 it has.
#pragma once

#include "description.h"

#include <stddef.h>

// A later feature has a row for each structure that holds it.
typedef struct {
    const char *field;    // as "VkPhysicalDeviceFeatures.wideLines"
    VkStructureType type; // FEATURES_2 stands for VkPhysicalDeviceFeatures
    size_t offset;
} Feature;

// Vulkan 1.0's come first. A row with no field ends them.
#define FIRST_FEATURES 54
extern const Feature optional_features[];

const char *feature_name(const Feature *feature);

// Its place in `first`, which may be NULL, or in the chain. NULL if it has none.
VkBool32 *feature_in(const Feature *feature, const VkPhysicalDeviceFeatures *first,
                     const void *chain);
bool feature_is_enabled(const Feature *feature, const VkDeviceCreateInfo *info);

// Of an instance, or of a device.
bool extension_is_optional(const char *name, bool of_device);

bool lacks_feature(const Driver *driver, const Feature *feature);
bool lacks_extension(const Driver *driver, const char *name, bool of_device);

// The first that is enabled and that this driver lacks, or NULL.
const Feature *lacked_feature(const Driver *driver, const VkDeviceCreateInfo *info);
const char *lacked_extension(const Driver *driver, const char *const *names, uint32_t count,
                             bool of_device);
