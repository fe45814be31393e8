// The parts of the pipeline that are set, not programmed.
#pragma once

#include "common.h"

// A pipeline's create-info with those parts filled in. Shaders, layout and target are left to add.
VkGraphicsPipelineCreateInfo fixed_function_settings(void);
