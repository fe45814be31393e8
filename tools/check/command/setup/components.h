// The components of the harness that are installed on this machine.
#pragma once

#include <stdbool.h>

typedef struct {
    char *manifest; // its path, or NULL if the part is missing
    char *library;
    char *version; // of Vulkan
    char *copy;    // the manifest's text, good in any folder
} Component;

typedef struct {
    Component lavapipe, validation;
    char *own_folder; // of the simulated driver, the rules and the control program
    bool knows_portability, has_named_settings, has_full_validation; // of validation
} Components;

#define SIMULATOR_FILE "simulator.so"
#define RULES_FILE "rules.so"
#define GLFW_FILE "triangle-glfw.so"
#define CONTROL_FILE "control"

extern Components components;

// Gives up naming what is missing. Call it before anything is run.
void components_find(bool needs_validation);

// Gives up if a part's library will not load, naming it and the manifest that led there.
void components_require_loadable(void);

// Lines about what in this environment steers the loader, to be freed; "" if nothing does.
char *components_variables(void);
