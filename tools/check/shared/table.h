// Records about Vulkan objects, found by handle. The caller holds the lock.
#pragma once

#include <stddef.h>

// A table is a pointer to its root, and starts as NULL. A record begins with its handle.
void *table_find(void *const *table, const void *handle);

// A zeroed record of that size, which replaces any earlier one for the handle.
void *table_add(void **table, const void *handle, size_t size);
void table_remove(void **table, const void *handle);
