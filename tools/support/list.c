#include "list.h"

#include "text.h"

#include <stdlib.h>

// The room doubles whenever the count reaches a power of two, so it need not be kept.
void *list_with_room(void *list, size_t count, size_t item_size)
{
    if ((count & (count - 1)) != 0)
        return list;
    void *longer = reallocarray(list, 2 * count + 1, item_size);
    if (!longer)
        give_up("out of memory");
    return longer;
}
