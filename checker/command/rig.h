// The rig: a private folder and an environment in which a program meets the simulated driver.
#pragma once

#include "../shared.h"

#define VALIDATION_FILE "validation.txt"

typedef struct {
    char *folder;
    Shared *shared;
    int bell;
} Rig;

// Finds lavapipe and the layers, or gives up naming what is missing. Call it before the rest.
void rig_find_parts(bool needs_validation);

Rig rig_create(const Driver *driver, bool on_screen);
void rig_destroy(Rig *rig);

// Becomes the program. `display` is NULL for the user's own.
_Noreturn void rig_exec(const Rig *rig, const char *display, char **program);
