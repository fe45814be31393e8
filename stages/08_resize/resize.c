#include "resize.h"

bool resize_is_asked_for(const Resize *resize)
{
    // Some drivers call every frame suboptimal. Rebuild once for that, not once per frame.
    if (resize->news == VK_SUBOPTIMAL_KHR)
        return !resize->accept_suboptimal;
    return resize->news != VK_SUCCESS;
}

bool resize_is_due(const Resize *resize, VkExtent2D pixels)
{
    // On Wayland the driver never reports a resize, so the size is watched here as well.
    return resize_is_asked_for(resize) || pixels.width != resize->built_for.width ||
           pixels.height != resize->built_for.height;
}

void resize_note_rebuild(Resize *resize, VkExtent2D pixels, VkResult result)
{
    resize->accept_suboptimal = resize->news == VK_SUBOPTIMAL_KHR;
    resize->built_for = pixels;
    resize->news = result;
}

void resize_note_frame(Resize *resize, VkResult result)
{
    resize->news = result;
    if (result == VK_SUCCESS)
        resize->accept_suboptimal = false; // cured, so the next one is worth a rebuild again
}
