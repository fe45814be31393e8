// What the control program is run on, and what must be seen of it.
#pragma once

// clang-format off
#define CONTROL_DRIVER {.gpus = "cd", .no_opaque = true}
#define CONTROL_COLOR {51, 102, 204}
// clang-format on
#define CONTROL_SIDE 64

// The two rules that it breaks, after its frame. The first has had other spellings.
#define CONTROL_HAZARD "SYNC-HAZARD-WRITE"
#define CONTROL_ERROR "VUID-VkSwapchainCreateInfoKHR-compositeAlpha-01280"
