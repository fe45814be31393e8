// Signs that a failure may be the machine's fault, and not that of the program being judged.
#pragma once

#include <stdbool.h>

// Below this share of a core, a time limit is not a fair one.
#define FAIR_CPU_SHARE 0.25

// The share of a core that a process gets just now. It spins for a moment to find out.
double machine_cpu_share(void);

// NULL if that folder has room to build and check a program, or else why not. To be freed.
char *machine_lacks_room(const char *folder);

// Whether this process was stopped and continued since it last asked. The first call starts the
// watch.
bool machine_was_paused(void);
