#include "list.h"

#include "text.h"

#include <stdlib.h>

void *list_new(size_t count, size_t item_size)
{
    void *list = calloc(count > 0 ? count : 1, item_size);
    if (!list)
        give_up("out of memory");
    return list;
}

// The room doubles whenever the count reaches a power of two, so it need not be kept.
void *list_with_room(void *list, size_t count, size_t item_size)
{
    if ((count & (count - 1)) != 0)
        return list;
    void *longer = realloc(list, (2 * count + 1) * item_size);
    if (!longer)
        give_up("out of memory");
    return longer;
}
