// shaders.c: keeps the program's SPIR-V and its constants, for the command to look into.
#pragma once

#include "../shared/hooks.h"
#include "../shared/shaders.h"

#define SHADER_CALLS(X) X(CreateShaderModule) X(CreatePipelineLayout) X(CmdPushConstants)

// Before the pipeline is made, since the run may end at validation's first word on it.
void shaders_announce(const VkGraphicsPipelineCreateInfo *info);
Shaders shaders_of(const VkGraphicsPipelineCreateInfo *info); // of one that has been made
extern const Hook shader_hooks[];
