// Arrays. These give up if there is no memory.
#pragma once

#include <stddef.h>

#define LENGTH_OF(array) (sizeof(array) / sizeof((array)[0]))

void *list_new(size_t count, size_t item_size); // of zeros

// The list of `count` items, with room for one more. It must have grown by this alone, from NULL.
void *list_with_room(void *list, size_t count, size_t item_size);
