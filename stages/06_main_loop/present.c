#include "present.h"

PresentSemaphores present_semaphores_create(VkDevice device, uint32_t image_count)
{
    const PresentSemaphores semaphores = {
        .count = image_count,
        .handles = allocate(image_count, sizeof(VkSemaphore)),
    };
    const VkSemaphoreCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    for (uint32_t i = 0; i < semaphores.count; i++)
        VK_CHECK(vkCreateSemaphore(device, &info, NULL, &semaphores.handles[i]));
    return semaphores;
}

void present_semaphores_destroy(VkDevice device, const PresentSemaphores *semaphores)
{
    for (uint32_t i = 0; i < semaphores->count; i++)
        vkDestroySemaphore(device, semaphores->handles[i], NULL);
    free(semaphores->handles);
}

VkResult present_image(VkQueue queue, VkSwapchainKHR swapchain, uint32_t image, VkSemaphore drawn)
{
    const VkPresentInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &drawn,
        .swapchainCount = 1,
        .pSwapchains = &swapchain,
        .pImageIndices = &image,
    };
    return VK_CHECK_SURFACE(vkQueuePresentKHR(queue, &info));
}
