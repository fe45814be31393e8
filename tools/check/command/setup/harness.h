// The harness: a private folder and an environment in which a program meets the simulated driver.
#pragma once

#include "../../shared/shared.h"
#include "settings.h"

typedef struct {
    char *folder;
    Shared *shared;
    int notify_fd;
} Harness;

// `kinds` of finding are looked for, besides those of every case.
Harness harness_create(const Settings *settings, const Driver *driver, uint32_t kinds);
void harness_destroy(Harness *harness);

// The start of a log in its folder, to be freed; "" if there is none.
char *harness_read(const Harness *harness, const char *name);

// environment.c: becomes the program. `display` is NULL for the user's own.
_Noreturn void harness_exec(const Harness *harness, const char *display, char **program);
