#include "table.h"

#include "common.h"

#include <search.h>
#include <stdint.h>

static int compare(const void *a, const void *b)
{
    const uintptr_t first = (uintptr_t) * (const void *const *)a;
    const uintptr_t second = (uintptr_t) * (const void *const *)b;
    return (first > second) - (first < second);
}

void *table_find(void *const *table, const void *handle)
{
    void **node = tfind(&handle, table, compare);
    return node ? *node : NULL;
}

void *table_add(void **table, const void *handle, size_t size)
{
    table_remove(table, handle);
    const void **record = allocate(1, size);
    *record = handle;
    if (!tsearch(record, table, compare))
        FATAL("out of memory");
    return record;
}

void table_remove(void **table, const void *handle)
{
    void *record = table_find(table, handle);
    if (record)
        tdelete(record, table, compare);
    free(record);
}
