// Arrays that grow by one item at a time.
#pragma once

#include <stddef.h>

// The list of `count` items, with room for one more. It must have grown by this alone, from NULL.
void *list_with_room(void *list, size_t count, size_t item_size);
