#include "shared.h"

#include <string.h>

const Stack *site_of(const Seen *seen, const char *call)
{
    for (uint32_t i = 0; i < seen->site_count && i < MAX_SITES; i++)
        if (strncmp(seen->sites[i].call, call, CALL_NAME_SIZE) == 0)
            return seen->sites[i].scattered ? NULL : &seen->sites[i].stack;
    return NULL;
}

bool extent_is_recent(const Simulated *simulated, VkExtent2D extent)
{
    for (uint32_t i = 0; i < REMEMBERED_EXTENTS; i++)
        if (same_extent(simulated->extents[i], extent))
            return true;
    return false;
}

bool extent_is_allowed(const Driver *driver, const Simulated *simulated, VkExtent2D extent)
{
    const VkExtent2D most = offered_capabilities(driver).maxImageExtent;
    if (extent.width == 0 || extent.height == 0 || simulated->no_area)
        return false;
    if (driver->resize == RESIZE_SILENT)
        return extent.width <= most.width && extent.height <= most.height;
    return extent_is_recent(simulated, extent);
}
