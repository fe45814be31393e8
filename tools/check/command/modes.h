// The things that triangle-check can do. Each returns the exit status.
#pragma once

#include "run/run.h"

int check_cases(const Settings *settings);   // pool.c
int check_machine(const Settings *settings); // pool.c: --prove
int run_on_screen(const Settings *settings); // on_screen.c: --as
int take_snapshot(const Settings *settings); // snapshot.c: --screenshot and --timeline

void timeline_write(const char *path, const Shared *shared); // timeline.c
