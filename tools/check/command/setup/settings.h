// What the user asked for on the command line.
#pragma once

#include "../../shared/shared.h"
#include "stages.h"

#define ANY_STAGE 0 // no --stage: any windowed program, whatever it draws
#define MAX_JOBS 16

typedef struct {
    int stage;
    const char *challenge; // the change that was made to that stage, or NULL
    const char *only, *first, *json, *json_lines, *as, *screenshot, *timeline, *logs;
    const char *ignored[MAX_IGNORED]; // validation's rules, or kinds of finding
    uint32_t ignored_count;
    bool list, test_machine, skip_self_test;
    int jobs;
    int timeout; // seconds that the program may take over any one step
    char **program;
    const char *own_name;
} Settings;

Settings settings_parse(int argc, char **argv);

// For a stage's case that must expect something else of a program with this challenge's change.
bool is_challenge(const Settings *settings, const char *name);
