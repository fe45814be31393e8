// The things that triangle-check can do. Each returns the exit status.
#pragma once

#include "run.h"

int check_cases(const Settings *settings);    // check.c
int play_on_screen(const Settings *settings); // on_screen.c: --as
int take_pictures(const Settings *settings);  // pictures.c: --screenshot and --timeline

void timeline_write(const char *path, const Report *report); // timeline.c
