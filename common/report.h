// Prints what the machine offers, and what a stage made of it. --verbose adds the long lists.
#pragma once

#include "common.h"

void report_loader(const Options *options);
void report_instance(const VkInstanceCreateInfo *info);
void report_gpu(VkPhysicalDevice gpu, uint32_t index, const VkPhysicalDeviceProperties *facts,
                const Options *options);
void report_swapchain(VkPhysicalDevice gpu, const VkSurfaceCapabilitiesKHR *limits,
                      const VkSwapchainCreateInfoKHR *info, uint32_t image_count,
                      const Options *options);

// Returns `met`. If it is false, says that the GPU is passed over for lack of `what`.
bool report_need(bool met, const char *what);
