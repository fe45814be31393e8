// The triangle's angle. Space starts and stops the turning.
#pragma once

#include "common.h"

typedef struct {
    bool turning;
    double angle;          // in radians
    double updated_at;     // in seconds, on GLFW's clock
    GLFWkeyfun other_keys; // the callback that was there before, which knows about Esc
} Spin;

// The window keeps a pointer to `spin`, and uses it whenever events are processed.
void spin_attach(Spin *spin, GLFWwindow *window, bool turning);

// The angle at this moment.
float spin_update(Spin *spin);
