// The way to the real GLFW, past the stand-ins.
#pragma once

#include "../shared/link.h"

void *glfw(void);
#define REAL(name) FOUND_IN(glfw(), name)
