#include "stages.h"

#include "list.h"

static const struct {
    const char *name, *libraries;
} stages[] = {
#include "stage_list.inc"
};

int stage_count(void)
{
    return (int)LENGTH_OF(stages);
}

const char *stage_name(int stage)
{
    return stages[stage - 1].name;
}

const char *stage_libraries(int stage)
{
    return stages[stage - 1].libraries;
}
