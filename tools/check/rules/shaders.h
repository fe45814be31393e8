// shaders.c: keeps the program's SPIR-V and push constants, for the command to look into.
#pragma once

#include "../shared/hooks.h"

#define SHADER_CALLS(X)

extern const Hook shader_hooks[];
