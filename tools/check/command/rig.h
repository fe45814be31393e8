// The rig: a private folder and an environment in which a program meets the simulated driver.
#pragma once

#include "../shared/shared.h"
#include "settings.h"

typedef struct {
    char *folder;
    Shared *shared;
    int bell;
} Rig;

// `kinds` of finding are looked for, besides those of every case.
Rig rig_create(const Settings *settings, const Driver *driver, uint32_t kinds);
void rig_destroy(Rig *rig);

// The start of a log in its folder, to be freed; "" if there is none.
char *rig_read(const Rig *rig, const char *name);

// environment.c: becomes the program. `display` is NULL for the user's own.
_Noreturn void rig_exec(const Rig *rig, const char *display, char **program);
