// The way to the real GLFW, past the overrides.
#pragma once

#include "../shared/link.h"

void *glfw(void);
#define REAL(name) FOUND_IN(glfw(), name)
