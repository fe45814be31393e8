// Child processes, and everything that they start in turn. Linux only: it reads /proc.
#pragma once

#include <stddef.h>
#include <sys/types.h>

typedef struct {
    unsigned count;
    size_t resident_bytes;
    double cpu_seconds;
    double queued_seconds; // that main threads have waited for a core; 0 if the kernel does not say
} ProcessTree;

// Makes this process the parent of its orphaned descendants, so that none can slip away.
void descendants_adopt(void);
ProcessTree descendants_survey(void);
void descendants_ask_to_end(void);
void descendants_kill(void);

// Blocks SIGCHLD and the signals that ask a process to stop, and returns a descriptor to poll.
int signals_open(void);

// Empties that descriptor. Returns the signal that asked this process to stop, or 0.
int signals_read(int descriptor);

// Dies of that signal, so that a calling shell sees the interruption.
_Noreturn void signals_obey(int number);

// fork(), for a child that gets `death_signal` if this process dies.
pid_t fork_tied(int death_signal);

// For a child about to exec: no signal blocked or ignored.
void signals_reset(void);

int core_count(void);
double seconds_now(void);
